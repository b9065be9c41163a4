// What a rule makes of the parts that hold its premises. A thread remembers the reactions of small
// parts, so most steps rename nothing.
#pragma once

#include "skeleton/parts.h"
#include "skeleton/recipes.h"

// A reaction is these words, an origin for each of its facts, then its parts as a skeleton lists
// them. Origins count the facts of the parts that went in, and then the products.
enum {
    REACTION_FLAGS,
    REACTION_GROWTH, // in facts, modulo 2^32
    REACTION_FACTS,
    REACTION_PARTS,
    REACTION_LENGTH, // in words
    REACTION_ORIGINS
};

// The tables that threads share. They may look up at once while none adds.
typedef struct {
    Shapes *shapes;
    Recipes recipes;
    Interner parts;
} Lore;

// The parts that a match touches, in the order in which its premises first do.
typedef struct {
    uint32_t clause;
    const Member *members;
    uint32_t member_count;
    const uint32_t *places; // for each premise, its fact among those of the members
} Reagents;

// Scratch space for one thread.
typedef struct {
    const Lore *lore;
    Canonicaliser canonicaliser;
    Canonical canonical;
    Interner known; // keys, each with the start of its reaction
    Words reactions;
    uint32_t remembered; // how much of `reactions` they take up
    Words key, facts, names, roles;
} Reactor;

void lore_init(Lore *lore, Arena *arena, Shapes *shapes, Budget *budget);

// Adds what reactors lacked, and empties the list.
void lore_learn(Lore *lore, Words *lacks);

void reactor_init(Reactor *reactor, Arena *arena, const Lore *lore, Budget *budget);

// The reaction lasts until the next call. If a recipe or a part is not in the lore, this adds it to
// `lacks` and gives NULL; it may then take that `lacks` will be learnt and the call repeated.
const uint32_t *react(Reactor *reactor, const Reagents *reagents, Words *lacks);

// The reaction from nothing whose products are the initial facts.
const uint32_t *react_initially(Reactor *reactor, Lore *lore, Words *lacks);

// Lists the members' facts in reactor->facts, with room for `spare_facts` and `spare_holes` more.
// Gives how many names they have.
uint32_t reactor_list_facts(Reactor *reactor, const Member *members, uint32_t count,
                            uint32_t spare_facts, uint32_t spare_holes);

static inline Fact *reactor_facts(const Reactor *reactor) {
    return (Fact *)(void *)reactor->facts.items;
}
