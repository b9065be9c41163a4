// Seeded random theories, aimed at where an optimised search goes wrong.
#pragma once

#include "base/arena.h"

typedef enum {
    RANDOM_NO_PARAMETERS,
    // Some constants of guards depend on `p` and `q`. Raising `p` only allows more plans, and
    // raising `q` only fewer.
    RANDOM_MONOTONE_PARAMETERS,
    // Any time constant may be linear in `p` and `q`, also in equalities, delays and `init`.
    RANDOM_ANY_PARAMETERS
} RandomParameters;

typedef struct {
    bool is_large;               // more facts, more rules and larger constants
    RandomParameters parameters; // both are 1 unless set, and may be set to anything from 0 up
} RandomOptions;

// The text of a valid theory with several goals; a seed gives the same text on every machine.
// Consecutive seeds go through the flavours in turn.
const char *random_theory(Arena *arena, uint64_t seed, RandomOptions options);

// The seeds that a property test goes through: `count` of them from `first`.
typedef struct {
    uint64_t first;
    uint32_t count;
    bool is_usual; // the environment chose neither
} RandomSeeds;

// Gives its arguments, unless CIRCA_TEST_SEED or CIRCA_TEST_ROUNDS replaces them.
RandomSeeds random_seeds(uint64_t first, uint32_t count);
