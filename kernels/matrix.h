// Difference-bound matrices over the ages of facts: entry (i, j) bounds age i minus age j, and
// lane 0 has age 0. A fact stamped in the future has a negative age. Matrices are kept closed.
#pragma once

#include "kernels/state.h"

FUNCTION i32 *entry(const State *zone, u32 i, u32 j) {
    return zone->values + i * zone->lanes + j;
}

FUNCTION i32 add_finite(i32 a, i32 b) {
    return a + b - ((a | b) & 1);
}

FUNCTION i32 add_bounds(i32 a, i32 b) {
    return a == ZONE_INFINITY || b == ZONE_INFINITY ? ZONE_INFINITY : add_finite(a, b);
}

// The bound on j - i that holds exactly where `bound` on i - j fails.
FUNCTION i32 negation(i32 bound) {
    return 1 - bound;
}

FUNCTION void copy_zone(const State *source, State *target) {
    target->cell = source->cell;
    target->lanes = source->lanes;
    for (u32 i = 0, count = source->lanes * source->lanes; i < count; i++) {
        target->values[i] = source->values[i];
    }
}

// Shortens row i by paths that reach lane `via` at cost `first`.
FUNCTION void relax_row(State *zone, u32 i, u32 via, i32 first) {
    if (first == ZONE_INFINITY || i == via) {
        return;
    }
    i32 *row = entry(zone, i, 0);
    const i32 *rest = entry(zone, via, 0);
    for (u32 j = 0, lanes = zone->lanes; j < lanes; j++) {
        i32 path = rest[j] == ZONE_INFINITY ? ZONE_INFINITY : add_finite(first, rest[j]);
        row[j] = path < row[j] ? path : row[j];
    }
}

// Only the listed rows have bounds: the others can neither gain one nor pass one on.
FUNCTION void close_zone(State *zone, const u32 *rows, u32 count) {
    for (u32 via = 0; via < count; via++) {
        for (u32 i = 0; i < count; i++) {
            relax_row(zone, rows[i], rows[via], *entry(zone, rows[i], rows[via]));
        }
    }
}

FUNCTION bool implies(const State *zone, u32 i, u32 j, i32 bound) {
    return *entry(zone, i, j) <= bound;
}

FUNCTION bool excludes(const State *zone, u32 i, u32 j, i32 bound) {
    return implies(zone, j, i, negation(bound));
}

// The zone must not exclude the bound.
FUNCTION void constrain(State *zone, u32 i, u32 j, i32 bound) {
    if (implies(zone, i, j, bound)) {
        return;
    }
    for (u32 k = 0; k < zone->lanes; k++) {
        relax_row(zone, k, j, add_bounds(*entry(zone, k, i), bound));
    }
}

// Lets time pass while each age keeps within its deadline. Gives false if none does.
FUNCTION bool let_time_pass(State *zone, const i32 *deadlines) {
    for (u32 i = 1; i < zone->lanes; i++) {
        *entry(zone, i, 0) = ZONE_INFINITY;
    }
    for (u32 k = 1; k < zone->lanes; k++) {
        if (deadlines[k] == ZONE_INFINITY) {
            continue;
        }
        if (excludes(zone, k, 0, deadlines[k])) {
            return false;
        }
        for (u32 i = 1; i < zone->lanes; i++) {
            i32 path = add_bounds(*entry(zone, i, k), deadlines[k]);
            *entry(zone, i, 0) = path < *entry(zone, i, 0) ? path : *entry(zone, i, 0);
        }
    }
    for (u32 i = 1; i < zone->lanes; i++) {
        relax_row(zone, i, 0, *entry(zone, i, 0));
    }
    return true;
}

// Drops the bounds above `ceiling`, or above their column's. Gives whether any is left, and adds
// to `changes` if any went.
FUNCTION bool widen_row(State *zone, u32 i, i32 ceiling, const i32 *ceilings, i32 *changes) {
    i32 *row = entry(zone, i, 0);
    i32 changed = 0;
    i32 kept = 0;
    row[i] = ZONE_INFINITY;
    for (u32 j = 0, lanes = zone->lanes; j < lanes; j++) {
        i32 bound =
            row[j] > (ceiling < ceilings[j] ? ceiling : ceilings[j]) ? ZONE_INFINITY : row[j];
        changed |= bound ^ row[j];
        kept |= bound ^ ZONE_INFINITY;
        row[j] = bound;
    }
    row[i] = ZONE_ZERO;
    *changes |= changed;
    return kept != 0;
}

// Behrmann, Bouyer, Larsen and Pelanek's Extra+LU, for ages that start at -ROW_FUTURE. It forgets
// upper bounds that no lower limit can tell apart, and lower bounds past every upper limit.
FUNCTION void extrapolate(const Context *context, State *zone) {
    i32 future = constant_of(context, zone->cell, ROW_FUTURE);
    i32 column_ceilings[LANE_CAPACITY];
    i32 row_ceilings[LANE_CAPACITY]; // for the bound against lane 0
    u32 rows[LANE_CAPACITY];
    i32 changes = 0;
    for (u32 i = 1; i < zone->lanes; i++) {
        i32 lower = constant_of(context, zone->cell, limits_row(zone, i));
        i32 upper = constant_of(context, zone->cell, limits_row(zone, i) + 1);
        i32 floor = *entry(zone, 0, i);
        bool is_past_upper = upper == ZONE_NO_LIMIT || floor <= -2 * upper;
        row_ceilings[i] =
            lower == ZONE_NO_LIMIT || floor <= -2 * lower ? ZONE_NO_LIMIT : 2 * lower + 1;
        column_ceilings[i] = is_past_upper ? ZONE_NO_LIMIT : ZONE_INFINITY;
        if (is_past_upper) {
            *entry(zone, 0, i) = upper == ZONE_NO_LIMIT ? 2 * future + 1 : -2 * upper;
            changes |= floor ^ *entry(zone, 0, i);
        }
    }
    u32 count = 1;
    rows[0] = 0;
    for (u32 i = 1; i < zone->lanes; i++) {
        column_ceilings[0] = row_ceilings[i];
        rows[count] = i;
        count += widen_row(zone, i,
                           row_ceilings[i] + (row_ceilings[i] == ZONE_NO_LIMIT ? 0 : 2 * future),
                           column_ceilings, &changes);
    }
    if (changes) {
        close_zone(zone, rows, count);
    }
}
