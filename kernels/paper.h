// The paper's circle-configuration. A lane holds a timestamp: its whole part gives the
// delta-configuration, in which an infinite gap is Dmax + 1, and its rank gives the unit circle.
#pragma once

#include "kernels/ranks.h"

#define FIRST_STORED_LANE 0

// A whole part becomes the number of units below it that lie within a gap's length after some fact.
FUNCTION void truncate_small_gaps(const Context *context, State *state, u32 gap) {
    u32 shift = context->launch.rank_bits;
    u64 counted = 0;
    for (u32 i = 0; i < state->lanes; i++) {
        counted |= (((u64)1 << gap) - 1) << (state->values[i] >> shift);
    }
    for (u32 i = 0; i < state->lanes; i++) {
        u32 whole = count_ones(counted & (((u64)1 << (state->values[i] >> shift)) - 1));
        state->values[i] = (i32)(whole << shift) | (state->values[i] & rank_mask(context));
    }
}

FUNCTION void truncate_gaps(const Context *context, State *state, u32 gap) {
    u32 shift = context->launch.rank_bits;
    u32 order[LANE_CAPACITY];
    for (u32 i = 0; i < state->lanes; i++) {
        u32 at = i;
        for (; at > 0 && state->values[order[at - 1]] > state->values[i]; at--) {
            order[at] = order[at - 1];
        }
        order[at] = i;
    }
    u32 previous = 0;
    u32 whole = 0;
    for (u32 i = 0; i < state->lanes; i++) {
        i32 value = state->values[order[i]];
        whole += i ? lesser(((u32)value >> shift) - previous, gap) : 0;
        previous = (u32)value >> shift;
        state->values[order[i]] = (i32)(whole << shift) | (value & rank_mask(context));
    }
}

FUNCTION void normalise(const Context *context, State *state) {
    u32 gap = (u32)constant_of(context, state->cell, ROW_GAP);
    renumber_ranks(context, state, -1);
    if (context->launch.fits_mask) {
        truncate_small_gaps(context, state, gap);
    } else {
        truncate_gaps(context, state, gap);
    }
}

// The eight Next rules, but for closing gaps, which `normalise` does. Time always moves.
FUNCTION bool advance(const Context *context, const State *source, State *target) {
    i32 mask = rank_mask(context);
    i32 rank = source->values[0] & mask;
    bool leaves_class = rank == 0;
    bool is_last = true;
    for (u32 i = 1; i < source->lanes; i++) {
        leaves_class |= (source->values[i] & mask) == rank;
        is_last &= (source->values[i] & mask) <= rank;
    }
    leaves_class &= !context->launch.is_discrete;
    for (u32 i = 1; i < source->lanes; i++) {
        target->values[i] =
            source->values[i] + (leaves_class & ((source->values[i] & mask) > rank));
    }
    i32 step = is_last && !leaves_class ? mask + 1 - rank : 1;
    target->values[0] =
        source->values[0] +
        (context->launch.is_discrete ? constant_of(context, source->cell, ROW_TICK) : step);
    return true;
}
