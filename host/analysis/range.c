#include "analysis/range.h"

#include "language/arithmetic.h"

Range range_hull(Range a, Range b) {
    if (!a.low || !b.low) {
        return (Range){0};
    }
    return (Range){mpq_cmp(a.low, b.low) <= 0 ? a.low : b.low,
                   mpq_cmp(a.high, b.high) >= 0 ? a.high : b.high};
}

Range range_apply(Arena *arena, ExpressionKind kind, Range left, Range right) {
    bool is_sum = kind == EXPRESSION_ADD || kind == EXPRESSION_SUBTRACT;
    if (is_sum ? range_is_zero(right) : range_is_zero(left)) {
        return left;
    }
    if (kind == EXPRESSION_MULTIPLY && range_is_zero(right)) {
        return right;
    }
    if (!left.low || !right.low || (kind == EXPRESSION_DIVIDE && range_may_be_zero(right))) {
        return (Range){0};
    }
    // Each operation is monotone in each operand, so its extremes lie at the corners.
    mpq_ptr corners = arena_rationals(arena, 4);
    Range result = {corners, corners};
    for (uint32_t i = 0; i < 4; i++) {
        if (arithmetic_apply(kind, &corners[i], i % 2 ? left.high : left.low,
                             i / 2 ? right.high : right.low) != ARITHMETIC_DONE) {
            return (Range){0};
        }
        result = range_hull(result, (Range){&corners[i], &corners[i]});
    }
    return result;
}
