// A cell's time constants and initial timestamps, in whole numbers of its own unit.
#pragma once

#include "skeleton/graph.h"

// Larger numbers are cut to this, which no form of state admits.
#define SCALED_LIMIT ((int64_t)1 << 40)

typedef struct {
    int64_t *constants; // for each time constant in a guard or delay of the compiled clauses
    int64_t largest;    // of their magnitudes
    int64_t future;     // how far ahead of now a timestamp can be
    int64_t tick;       // a step of discrete time
    int64_t gap;        // the paper's Dmax + 1

    // The initial state: timestamps in `paper`, and otherwise ages.
    int64_t *wholes;
    uint32_t *ranks, *bits;
    uint32_t lanes, bit_count;
} Scaled;

Scaled *scale_cells(Arena *arena, Graph *graph, CircaTime time, const Timing *cells,
                    uint32_t count);

static inline int64_t scaled_bound(const Scaled *scaled, const Bound *bound) {
    return bound->is_negated ? -scaled->constants[bound->constant]
                             : scaled->constants[bound->constant];
}
