// Reads back a sweep's CSV.
#pragma once

#include "analysis/sweep/sweep.h"

// Takes the verdicts that searches found; inferred and unknown cells are worked out anew. Refuses,
// with the cause, a file that holds anything but unchanged rows of this sweep. Only a last line
// without its end may be wrong: `is_torn` then says that it was passed over.
bool resume_read(Sweep *sweep, Arena *scratch, const char *path, const char *text, size_t size,
                 bool *is_torn, Error *error);
