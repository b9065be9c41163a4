// A plain interpreter of the language's semantics, against which the engines are tested. It fires
// every rule instance on configurations with concrete timestamps, and shares with the engines
// nothing but the Theory that it reads.
#pragma once

#include "language/theory.h"

typedef struct {
    CircaTime time;
    // Keep a configuration for each of the paper's circle-configurations, so that `states` is the
    // `paper` count. Otherwise keep far fewer: one for each way of satisfying the constraints.
    bool counts_circles;
    uint32_t most_states;
} NaiveOptions;

typedef struct {
    // False once there were too many states, or a configuration grew too large. Goals that were
    // reached and steps that were blocked until then still stand.
    bool is_complete;
    bool *reached; // for each goal
    bool blocked_by_bound, blocked_by_slots;
    uint32_t states;
} NaiveResult;

NaiveResult naive_explore(Arena *arena, const Theory *theory, NaiveOptions options);
