// Exact numbers as users write them.
#pragma once

#include "base/arena.h"

// Reads "3", "-3.25" or "13/4", in any locale. Anything else is CIRCA_BAD_INPUT, with the cause.
bool rational_parse(mpq_ptr value, const char *text, Error *error);

// In lowest terms: "13/4", "3".
const char *rational_text(Arena *arena, mpq_srcptr value);
