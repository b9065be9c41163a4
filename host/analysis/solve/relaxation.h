// One theory that allows every run of a family's members in an interval. If its goal is
// unreachable, so is theirs. It has their clauses, so its traces can be tried on them.
#pragma once

#include "analysis/solve/family.h"

typedef struct {
    const Theory *theory;    // only for searches and schedules; NULL if there is none
    const uint32_t *origins; // for each of its time constants, the family's that it stands for
} Relaxation;

// Delays and timestamps are those at one end of the interval, the anchor. Over a closed interval,
// each constraint stays as strict as it is.
Relaxation relaxation_create(Arena *arena, const Family *family, Interval interval,
                             bool anchors_high);

// Another, which measures time in a unit that grows with most of the constants that move. Those
// then stand still, and keep their proportions. It needs dense time and affine constants.
Relaxation relaxation_rescaled(Arena *arena, const Family *family, Interval interval);
