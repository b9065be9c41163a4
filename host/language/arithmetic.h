// One step of exact arithmetic, with the checks that building and re-timing a theory share.
#pragma once

#include "language/capacity.h"
#include "language/theory.h"

typedef enum { ARITHMETIC_DONE, ARITHMETIC_ZERO_DIVISOR, ARITHMETIC_TOO_LARGE } ArithmeticOutcome;

static inline bool arithmetic_fits(mpq_srcptr value) {
    size_t most_limbs = MOST_NUMBER_BITS / GMP_NUMB_BITS;
    return mpz_size(mpq_numref(value)) <= most_limbs && mpz_size(mpq_denref(value)) <= most_limbs;
}

// `kind` is one of the four operations. `result` may be an operand.
static inline ArithmeticOutcome arithmetic_apply(ExpressionKind kind, mpq_ptr result,
                                                 mpq_srcptr left, mpq_srcptr right) {
    if (kind == EXPRESSION_ADD) {
        mpq_add(result, left, right);
    } else if (kind == EXPRESSION_SUBTRACT) {
        mpq_sub(result, left, right);
    } else if (kind == EXPRESSION_MULTIPLY) {
        mpq_mul(result, left, right);
    } else if (mpq_sgn(right)) {
        mpq_div(result, left, right);
    } else {
        return ARITHMETIC_ZERO_DIVISOR;
    }
    return arithmetic_fits(result) ? ARITHMETIC_DONE : ARITHMETIC_TOO_LARGE;
}
