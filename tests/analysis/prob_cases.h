// What the tests of probability share.
#pragma once

#include "support/unit.h"

#include "analysis/probability/decision.h"
#include "analysis/probability/integers.h"
#include "base/rational.h"

#define LENGTH(array) (sizeof(array) / sizeof *(array))

static inline mpq_ptr number(Arena *arena, const char *text) {
    mpq_ptr value = arena_rationals(arena, 1);
    assert_true(rational_parse(value, text, &(Error){0}));
    return value;
}

static inline void assert_same(Arena *arena, mpq_srcptr found, mpq_srcptr expected) {
    assert_string_equal(rational_text(arena, found), rational_text(arena, expected));
}

static inline Measurement measure(Arena *arena, const char *window, mpq_srcptr round_trip) {
    return measurement_of(arena, &(Verifier){.window = number(arena, window)}, round_trip);
}

static inline mpq_srcptr accept_exactly(Arena *arena, Measurement measurement, Decision decision) {
    Watch watch = watch_start(0, NULL, NULL);
    return acceptance(arena, &measurement, &decision, &watch);
}
