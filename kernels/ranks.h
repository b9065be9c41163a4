// A value on the unit circle is a whole part with a rank below it. Rank 0 is the zero point, and
// the other classes are numbered clockwise from 1 with no gaps, so values subtract and compare
// just as the times that they stand for.
#pragma once

#include "kernels/state.h"

FUNCTION i32 rank_mask(const Context *context) {
    return (i32)(1U << context->launch.rank_bits) - 1;
}

// Closes the gaps that vanished classes left. Values of `ignored` are not on the circle.
FUNCTION void renumber_ranks(const Context *context, State *state, i32 ignored) {
    i32 mask = rank_mask(context);
    if (IS_NARROW || context->launch.lanes < 32) {
        u32 used = 1;
        for (u32 i = 0; i < state->lanes; i++) {
            used |= state->values[i] == ignored ? 0 : 1U << (state->values[i] & mask);
        }
        for (u32 i = 0; i < state->lanes; i++) {
            i32 value = state->values[i];
            i32 rank = (i32)count_ones(used & ((1U << (value & mask)) - 1));
            state->values[i] = value == ignored ? value : (value & ~mask) | rank;
        }
        return;
    }
    i32 renumbered[LANE_CAPACITY + 1];
    for (u32 rank = 0; rank <= context->launch.lanes; rank++) {
        renumbered[rank] = 0;
    }
    for (u32 i = 0; i < state->lanes; i++) {
        renumbered[state->values[i] == ignored ? 0 : state->values[i] & mask] = 1;
    }
    renumbered[0] = 0;
    for (u32 rank = 1; rank <= context->launch.lanes; rank++) {
        renumbered[rank] += renumbered[rank - 1];
    }
    for (u32 i = 0; i < state->lanes; i++) {
        i32 value = state->values[i];
        state->values[i] = value == ignored ? value : (value & ~mask) | renumbered[value & mask];
    }
}
