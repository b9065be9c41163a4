// What the parts of the random theory generator share.
#pragma once

#include "base/text.h"
#include "language/theory.h"
#include "support/random_flavours.h"
#include "support/random_theory.h"

enum { DRAFT_MOST_FACTS = 6, DRAFT_LETTERS = 26 };

typedef struct {
    Arena *arena;
    uint64_t state;
    RandomOptions options;
    const Flavour *flavour;
    const char *unit;               // every time constant is a small multiple of it
    uint32_t levels[DRAFT_LETTERS]; // how many digits each predicate letter has had
} Generator;

// A shape with its blanks filled in, and no times yet.
typedef struct {
    const char *premises[DRAFT_MOST_FACTS], *products[DRAFT_MOST_FACTS];
    bool is_kept[DRAFT_MOST_FACTS];
    uint32_t premise_count, product_count;
    const char *inequality; // or NULL
    const char *exists;     // such as "exists N, M. ", or ""
    bool uses_table;
    bool is_initial; // every premise has the digit 0, so it may well match at the start
} Draft;

uint32_t random_below(Generator *generator, uint32_t limit);
bool random_chance(Generator *generator, uint32_t percent);

// Fills in one of the shapes whose premises something provides. If `are_facts`, the shapes are
// lists of products.
Draft random_draft(Generator *generator, const char *const *shapes, bool are_facts);

// Gives the draft timestamps, a guard and delays, and writes it from its first premise on.
const char *random_clause(Generator *generator, const Draft *draft, ClauseKind kind);

// A time constant of `least` to `least + spread` units that is never negative.
const char *random_duration(Generator *generator, uint32_t least, uint32_t spread);
