// The exact chance that the mean of the measurements is within the bound.
#pragma once

#include "analysis/probability/decision.h"

// Two ways to arrange one sum. Which has fewer terms depends on the window's denominator.
typedef enum { MEAN_CHEAPEST, MEAN_BY_CARRIES, MEAN_BY_OFFSETS } MeanMethod;

mpq_srcptr mean_acceptance(Arena *arena, const Measurement *measurement, const Decision *decision,
                           MeanMethod method, Watch *watch);

// The decision's own rounds if they take no more than a short wait, and otherwise fewer that do.
uint32_t mean_most_rounds(Arena *arena, const Measurement *measurement, const Decision *decision);
