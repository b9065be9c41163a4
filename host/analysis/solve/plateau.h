// In discrete time, steps are whole numbers apart. So a constraint can change its truth only where
// its constant, less the offsets of the two timestamps, passes a whole number. Between such values
// of the parameter, the same runs are possible.
#pragma once

#include "analysis/solve/family.h"

static inline bool family_has_plateaus(const Family *family) {
    return family->time == CIRCA_TIME_DISCRETE && family->is_affine;
}

// Values in the range that have the verdict of `value`. Without plateaus, that value alone.
Interval plateau_around(Arena *arena, const Family *family, mpq_srcptr value);
