// The reduced circle-configuration. A lane holds a fact's age, so the zero point is at Time. Ages
// are raised by ROW_FUTURE, so that none is negative; one past its lane's limit is just "old".
#pragma once

#include "kernels/ranks.h"

#define FIRST_STORED_LANE 1

FUNCTION i32 old_age(const Context *context) {
    return (i32)(1U << context->launch.field_bits) - 1;
}

FUNCTION void normalise(const Context *context, State *state) {
    for (u32 i = 1; i < state->lanes; i++) {
        i32 limit = constant_of(context, state->cell, limits_row(state, i));
        state->values[i] = state->values[i] > limit ? old_age(context) : state->values[i];
    }
    renumber_ranks(context, state, old_age(context));
}

// Next: the facts at the zero point leave it, or else the last class reaches it.
// Gives false once every fact is old, when time changes nothing.
FUNCTION bool advance(const Context *context, const State *source, State *target) {
    i32 mask = rank_mask(context);
    i32 lowest = mask + 1;
    i32 highest = -1;
    for (u32 i = 1; i < source->lanes; i++) {
        i32 rank = source->values[i] & mask;
        bool is_young = source->values[i] != old_age(context);
        lowest = is_young && rank < lowest ? rank : lowest;
        highest = is_young && rank > highest ? rank : highest;
    }
    target->values[0] = source->values[0];
    for (u32 i = 1; i < source->lanes; i++) {
        i32 age = source->values[i];
        i32 step = (age & mask) == highest ? mask + 1 - highest : 0;
        step = lowest == 0 ? 1 : step;
        target->values[i] =
            age +
            (context->launch.is_discrete ? constant_of(context, source->cell, ROW_TICK) : step);
    }
    return highest >= 0;
}
