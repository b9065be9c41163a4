// The naive interpreter's configurations, and the one that stands for each class of them.
#pragma once

#include "language/theory.h"

enum { NAIVE_MOST_CELLS = 14, NAIVE_MOST_FACTS = 24, NAIVE_MOST_NAMES = 64, NAIVE_MOST_SORTS = 64 };

// A symbol's index + 1, or a fresh name: NAIVE_NAME + sort * NAIVE_MOST_NAMES + its number.
typedef uint16_t NaiveCell;
enum { NAIVE_NAME = 0x8000 };

typedef struct {
    NaiveCell cells[NAIVE_MOST_CELLS]; // in prefix order, then zeros
    int32_t timestamp;
} NaiveFact;

typedef struct {
    int32_t now;
    uint32_t count;
    NaiveFact facts[NAIVE_MOST_FACTS];
} NaiveConfiguration;

// Timestamps are whole numbers of grid steps. The grid is fine enough to give each fact its own
// fractional part, with a free point between any two.
typedef struct {
    int32_t unit;             // grid steps in one unit of scaled time
    int32_t tick;             // grid steps in one unit of the user's time
    int32_t dmax;             // the paper's, in scaled time
    int32_t largest_compared; // the largest |c| of any constraint, in grid steps
    int32_t *constants;       // the theory's, in grid steps
    bool counts_circles;
} NaiveGrid;

// False if the theory's numbers are too large.
bool naive_grid_create(Arena *arena, const Theory *theory, bool counts_circles, NaiveGrid *grid);

// Moves the timestamps to those of the class's representative; the facts keep their places.
void naive_normalise_times(const NaiveGrid *grid, NaiveConfiguration *configuration);

// Gives the least renaming, with its facts sorted and its names numbered from 0.
// False if there are too many renamings to try.
bool naive_normalise_names(NaiveConfiguration *configuration);

static inline NaiveCell naive_name(uint32_t sort, uint32_t number) {
    return (NaiveCell)(NAIVE_NAME + (sort * NAIVE_MOST_NAMES) + number);
}

static inline uint32_t naive_name_sort(NaiveCell name) {
    return (uint32_t)(name - NAIVE_NAME) / NAIVE_MOST_NAMES;
}

static inline uint32_t naive_name_number(NaiveCell name) {
    return (uint32_t)name % NAIVE_MOST_NAMES;
}

// The bytes of a configuration that are in use.
static inline size_t naive_size(const NaiveConfiguration *configuration) {
    return offsetof(NaiveConfiguration, facts) + (configuration->count * sizeof(NaiveFact));
}
