// What keeps the times of a trace clear of one match of a critical pattern.
#pragma once

#include "plan/hazard.h"
#include "plan/solver.h"

// The ways in which the hazard's guard can fail at every instant of its span.
Disjunction hazard_escapes(Arena *arena, const Theory *theory, CircaTime time, Hazard hazard);
