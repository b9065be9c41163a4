// Applies matches to a skeleton. One thread uses one Stepper.
#pragma once

#include "skeleton/canonical.h"
#include "skeleton/recipes.h"

typedef struct {
    const Recipes *recipes;
    Canonicaliser canonicaliser;
    Symmetries symmetries;
    const uint32_t *source;
    uint32_t name_count;
    Words source_facts, facts, names, key, roles, origins, scratch;
} Stepper;

// A rule instance. It lasts until the Stepper's next call.
typedef struct {
    uint32_t flags; // what blocks it; if anything does, it has no target
    const uint32_t *target;
    uint32_t length;
    // For each slot of the target: the source's slot, or that number of slots plus a product's
    // index.
    const uint32_t *origins;
} Step;

void stepper_init(Stepper *stepper, Arena *arena, const Recipes *recipes, Budget *budget);

// The step from nothing to the initial skeleton, whose products are the initial facts.
Step stepper_begin(Stepper *stepper, Shapes *shapes);

// The skeleton has to stay where it is while it is the source.
void stepper_set_source(Stepper *stepper, const uint32_t *skeleton);

// The key of a match's recipe.
const uint32_t *stepper_key(Stepper *stepper, const uint32_t *match);

Step stepper_apply(Stepper *stepper, const uint32_t *match, const uint32_t *recipe);

// Learns the recipe if need be, so only one thread may be at work.
Step stepper_learn_and_apply(Stepper *stepper, Recipes *recipes, const uint32_t *match);

// The source's symmetries. Each is checked, so that no collision of hashes can make one up.
const Symmetries *stepper_symmetries(Stepper *stepper);
