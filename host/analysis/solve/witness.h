// From a trace to the values at which it reaches the goal, without any search.
#pragma once

#include "analysis/solve/cover.h"
#include "analysis/solve/relaxation.h"

// Settles as reachable the values around `witness.value`, which lies in `gap`, where the trace is
// proved to work. That it fails at the value itself is raised. The trace has to last.
void witness_settle(Arena *scratch, Cover *cover, Witness witness, Interval gap);

// The same for the trace of a relaxation of `gap`. Gives whether it found a value there that works.
bool witness_find(Arena *scratch, Cover *cover, const Trace *trace, Interval gap,
                  bool anchors_high);
