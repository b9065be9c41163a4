// Turns a chain of stored states into a Trace. A state records only its parent, so the host runs
// the kernels once more on each, to see which edge led on and how symmetry then moved the facts.
#pragma once

#include "search/exploration.h"

// The state meets the goal. The trace goes into the exploration's result arena.
const Trace *rebuild_trace(Exploration *exploration, uint32_t cell, uint32_t goal, uint32_t state);
