// The report of `circa check`.
#pragma once

#include "base/text.h"
#include "plan/replay.h"

typedef struct {
    CircaGoal goal;
    const Replay *replay; // of its plan, if it is reachable
} CheckedGoal;

typedef struct {
    const Theory *theory;
    CheckedGoal *goals; // those that were asked for
    size_t goal_count;
    CircaStatistics statistics;
} CheckReport;

void check_text(Text *text, const CheckReport *report, bool colour);
void check_json(Text *text, const CheckReport *report);
