// Puts facts in an order that does not depend on their fresh names, and renames those by their
// first occurrence. It finds the skeleton's symmetries on the way.
//
// Facts fall into parts that share no free name. A part whose facts all look different is simply
// sorted. Otherwise the names that look unique are fixed, or failing that each of the fewest that
// look alike in turn, and the part falls apart further. Equal parts are a run of the symmetry, and
// equal outcomes of a choice give permutations. Hashes only order things: a collision can at worst
// keep two equal skeletons apart.
#pragma once

#include "skeleton/shapes.h"
#include "skeleton/symmetries.h"

typedef struct {
    uint64_t hash; // of the shape
    const uint32_t *names;
    uint32_t shape, name_count;
} Fact;

typedef struct CanonicalLevel CanonicalLevel;

// Scratch space for one thread.
typedef struct {
    Words skeleton;  // the result
    Words order;     // for each of its slots, the index of the fact that went there
    bool is_inexact; // a part had too many symmetries to try; this stays set

    Arena *arena;
    const Fact *facts;
    Words names, keys;
    uint32_t epoch;
    uint64_t effort;
    CanonicalLevel *top;
    Findings findings;
} Canonicaliser;

void canonicaliser_init(Canonicaliser *canonicaliser, Arena *arena, Budget *budget);

// Names are below `name_limit`. Facts that are alike keep their order. `symmetries` may be NULL.
void canonicalise(Canonicaliser *canonicaliser, const Fact *facts, uint32_t count,
                  uint32_t name_limit, Symmetries *symmetries);

// Lists a skeleton's facts in `facts`, and gives how many names it has.
uint32_t skeleton_facts(const Shapes *shapes, const uint32_t *skeleton, Fact *facts);
