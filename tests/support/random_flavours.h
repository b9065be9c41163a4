// The untimed shapes that random theories are made from.
//
// A shape is "PREMISES | GUARD -> PRODUCTS", with ";" between facts, and only the parts it needs.
// A predicate is a capital and a digit. In a shape,
//   =   before a premise says that the rule keeps it,
//   ?   is a digit that the predicate's letter has had so far, and ! may also be the next one,
//   %   is the constant a or b,
//   $   is any small term: in a product, over the variables that the premises bound,
//   N   is a fresh name, and so are M, K and J,
//   D   as the guard makes a time constant the look-up D(X, Y).
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { FLAVOUR_MOST_SHAPES = 16 };

// Each list ends at its first NULL.
typedef struct {
    const char *name;
    const char *declarations;
    const char *initial[FLAVOUR_MOST_SHAPES]; // one of these is the start,
    const char
        *copied[FLAVOUR_MOST_SHAPES]; // with several copies of these, each with its own names
    const char *rules[FLAVOUR_MOST_SHAPES];
    const char *patterns[FLAVOUR_MOST_SHAPES]; // for goals and `critical`
    uint32_t copies;
    uint32_t most_criticals;
    uint32_t difference_percent; // how often a constraint compares two facts where it can
    uint32_t future_percent;     // how often a fact is stamped in the future
    uint32_t clock_percent;      // how often the theory has a ticking clock
    uint32_t most_slots;         // 0 where the rules are balanced
    bool has_table;
} Flavour;

const Flavour *random_flavour(uint64_t seed);
