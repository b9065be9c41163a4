// Finds and reads the files that `include` names.
#pragma once

#include "language/problems.h"

// Looks beside the including file, then in each folder of CIRCA_PATH, then among the specs that
// come with Circa. Gives false, with the cause, if the file is not there or cannot be read.
bool include_read(Arena *arena, const SourceFile *includer, const char *name, SourceFile *file,
                  Error *error);

// What is the same for every path to one file.
const char *include_identity(Arena *arena, const char *path);
