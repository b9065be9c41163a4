// The instances of a clause in one of the naive interpreter's configurations.
#pragma once

#include "support/naive_configuration.h"

enum { NAIVE_MOST_VARIABLES = 32 };

typedef struct {
    const NaiveCell *cells; // NULL while the variable is unbound
    uint32_t length;
} NaiveValue;

typedef struct NaiveMatch {
    const Theory *theory;
    const NaiveGrid *grid;
    const Clause *clause;
    const NaiveConfiguration *configuration;
    // Called for each instance whose guard holds; true ends the enumeration.
    bool (*visit)(struct NaiveMatch *match);
    void *context;
    uint32_t chosen[NAIVE_MOST_FACTS]; // for each premise, the fact that it took
    NaiveValue values[NAIVE_MOST_VARIABLES];
} NaiveMatch;

// Whether a call of `visit` ended the enumeration.
bool naive_match(NaiveMatch *match);

// Writes as much of the term's instance as fits NAIVE_MOST_CELLS, and gives its whole length.
uint32_t naive_instantiate(const NaiveValue *values, Term term, NaiveCell *cells);
