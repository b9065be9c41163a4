// Interval arithmetic in exact rationals.
#pragma once

#include "language/theory.h"

// The closed interval from `low` to `high`. The empty Range, {0}, sets no bounds.
typedef struct {
    mpq_srcptr low, high;
} Range;

static inline bool range_is_point(Range range) {
    return range.low && mpq_equal(range.low, range.high);
}

static inline bool range_is_zero(Range range) {
    return range.low && !mpq_sgn(range.low) && !mpq_sgn(range.high);
}

static inline bool range_may_be_negative(Range range) {
    return !range.low || mpq_sgn(range.low) < 0;
}

static inline bool range_may_be_positive(Range range) {
    return !range.low || mpq_sgn(range.high) > 0;
}

static inline bool range_may_be_zero(Range range) {
    return !range.low || (mpq_sgn(range.low) <= 0 && mpq_sgn(range.high) >= 0);
}

// The least Range that holds both.
Range range_hull(Range a, Range b);

// Holds every result of one of the four operations. It is empty where a divisor may vanish or the
// ends grow too large. Zero times or over anything is zero.
Range range_apply(Arena *arena, ExpressionKind kind, Range left, Range right);
