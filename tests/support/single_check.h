// One plain search, against which tests hold what a sweep or a solve has worked out.
#pragma once

#include "base/arena.h"

enum { SINGLE_CHECK_STATES = 3000 };

// `settings` is as for theory_from_text. Past SINGLE_CHECK_STATES the verdict is unknown.
CircaVerdict single_check(Arena *arena, const char *text, const char *settings, const char *goal,
                          CircaTime time);
