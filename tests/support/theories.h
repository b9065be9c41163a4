// Theories for tests. On an error these print the diagnostics and fail the cmocka test.
#pragma once

#include "language/language.h"

// `settings` is like "R=6 d=13/4", or NULL.
const Theory *theory_from_text(Arena *arena, const char *text, const char *settings);

// `path` is from the project's root, as in "tests/conformance/db.tmsr".
const Theory *theory_from_file(Arena *arena, const char *path, const char *settings);

// Like theory_from_text, but gives NULL on an error. The text's file is called "test.tmsr".
const Theory *theory_try_text(Arena *arena, const char *text, const char *settings,
                              Diagnostics *diagnostics);

// The text of a file, with `path` as for theory_from_file.
const char *project_file_text(Arena *arena, const char *path);
