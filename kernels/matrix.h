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
    for (u32 i = 0; i < source->lanes * source->lanes; i++) {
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
    for (u32 j = 0; j < zone->lanes; j++) {
        i32 path = rest[j] == ZONE_INFINITY ? ZONE_INFINITY : add_finite(first, rest[j]);
        row[j] = path < row[j] ? path : row[j];
    }
}

FUNCTION void close_zone(State *zone) {
    for (u32 via = 0; via < zone->lanes; via++) {
        for (u32 i = 0; i < zone->lanes; i++) {
            relax_row(zone, i, via, *entry(zone, i, via));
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

// Behrmann, Bouyer, Larsen and Pelanek's Extra+LU, for ages that start at -ROW_FUTURE. It forgets
// upper bounds that no lower limit can tell apart, and lower bounds past every upper limit.
FUNCTION void extrapolate(const Context *context, State *zone) {
    i32 future = constant_of(context, zone->cell, ROW_FUTURE);
    i32 floors[LANE_CAPACITY]; // row 0's new entry, for a lane that is past its upper limit
    bool is_changed = false;
    for (u32 j = 1; j < zone->lanes; j++) {
        i32 upper = constant_of(context, zone->cell, limits_row(zone, j) + 1);
        i32 lowest = upper == ZONE_NO_LIMIT ? 2 * future + 1 : -2 * upper;
        floors[j] = upper == ZONE_NO_LIMIT || *entry(zone, 0, j) <= lowest ? lowest : ZONE_NO_LIMIT;
    }
    for (u32 i = 1; i < zone->lanes; i++) {
        i32 lower = constant_of(context, zone->cell, limits_row(zone, i));
        bool is_past = lower == ZONE_NO_LIMIT || *entry(zone, 0, i) <= -2 * lower;
        i32 *row = entry(zone, i, 0);
        for (u32 j = 0; j < zone->lanes; j++) {
            bool is_dropped = j != i && row[j] != ZONE_INFINITY &&
                              (is_past || row[j] > 2 * (lower + (j ? future : 0)) + 1 ||
                               (j && floors[j] != ZONE_NO_LIMIT));
            row[j] = is_dropped ? ZONE_INFINITY : row[j];
            is_changed |= is_dropped;
        }
    }
    for (u32 j = 1; j < zone->lanes; j++) {
        if (floors[j] != ZONE_NO_LIMIT && floors[j] != *entry(zone, 0, j)) {
            *entry(zone, 0, j) = floors[j];
            is_changed = true;
        }
    }
    if (is_changed) {
        close_zone(zone);
    }
}
