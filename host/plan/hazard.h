// Matches of critical patterns along a trace.
#pragma once

#include "plan/unfolding.h"

// The facts of a pattern are all there from time[begin] to time[end].
typedef struct {
    const Clause *pattern;
    Occurrence **premises;
    uint32_t begin, end;
} Hazard;

typedef struct {
    Hazard *items;
    uint32_t count;
} Hazards;

// Every match that some timing could make critical. Gives false if there are too many to list.
bool hazards_possible(Arena *arena, const Unfolding *unfolding, const Clause *pattern,
                      Hazards *hazards);

// Matches that are critical at the `times` that the unfolding has; at least one if there is any.
Hazards hazards_met(Arena *arena, const Unfolding *unfolding, const Clause *pattern,
                    mpq_srcptr times, CircaTime time);
