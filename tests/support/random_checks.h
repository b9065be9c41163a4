// What must hold of a search on any theory, and a loop that tries it on random ones.
#pragma once

#include "support/comparison.h"
#include "support/random_theory.h"

// Each of these takes the time model, engine and threads from `options`, and gives false if the
// theory was too large to compare anything.
typedef bool (*Property)(Comparison *comparison, SearchOptions options);

// `circle`, `zone` and `auto` agree with the naive interpreter, on all goals and on each alone.
bool property_verdicts(Comparison *comparison, SearchOptions options);

// `paper` agrees with the naive interpreter, also on the number of states.
bool property_paper_count(Comparison *comparison, SearchOptions options);

// `zone` agrees with `circle`, on all goals and on each alone. For dense time.
bool property_zones_match_circles(Comparison *comparison, SearchOptions options);

// The engine's counts are those of one CPU thread, with each abstraction.
bool property_same_counts(Comparison *comparison, SearchOptions options);

typedef struct {
    Property property;
    SearchOptions search;
    RandomOptions theories;
    uint64_t first_seed;
    uint32_t rounds;
    uint32_t least_percent; // of the rounds, in which the property has to compare something
} Trial;

// Fails the test at the first disagreement, with the seed and the theory.
void random_trial(Arena *arena, Trial trial);
