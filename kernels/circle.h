// The reduced circle-configuration. A lane holds a fact's age, so the zero point is at Time. Ages
// are raised by ROW_FUTURE, so that none is negative; one past its lane's limit is just "old".
#pragma once

#include "kernels/ranks.h"

#define FIRST_STORED_LANE 1

// It has rank 0, so it takes up no class on the circle.
FUNCTION i32 old_age(const Context *context) {
    return (i32)(1U << context->launch.field_bits) - 1 - rank_mask(context);
}

FUNCTION void normalise(const Context *context, State *state) {
    i32 old = old_age(context);
    FOR_FEW (u32 i = 1; i < state->lanes; i++) {
        i32 limit = constant_of(context, state->cell, limits_row(state, i));
        state->values[i] = state->values[i] > limit ? old : state->values[i];
    }
    if (!context->launch.is_discrete) {
        renumber_ranks(context, state);
    }
}

// Next: the facts at the zero point leave it, or else the last class reaches it.
// Once every fact is old, time changes nothing.
FUNCTION Progress advance(const Context *context, const State *source, State *target) {
    i32 mask = rank_mask(context);
    i32 old = old_age(context);
    i32 is_at_zero = 0;
    i32 last = 0;
    FOR_FEW (u32 i = 1; i < source->lanes; i++) {
        i32 rank = source->values[i] & mask;
        is_at_zero |= (rank == 0) & (source->values[i] != old);
        last = rank > last ? rank : last;
    }
    i32 tick = constant_of(context, source->cell, ROW_TICK);
    i32 for_all = context->launch.is_discrete ? tick : is_at_zero;
    i32 for_last = for_all ? 0 : mask + 1 - last;
    target->values[0] = source->values[0];
    FOR_FEW (u32 i = 1; i < source->lanes; i++) {
        i32 age = source->values[i];
        target->values[i] = age + for_all + (for_last & -((age & mask) == last));
    }
    return is_at_zero | last ? PROGRESS_ROUGH : PROGRESS_NONE;
}
