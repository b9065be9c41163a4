// Applies matches to a skeleton. One thread uses one Stepper.
#pragma once

#include "skeleton/reactions.h"

// A skeleton, and the shape in each of its slots.
typedef struct {
    const uint32_t *words, *shapes;
    uint32_t length, slot_count;
} Skeleton;

typedef struct {
    Reactor reactor;
    Symmetries symmetries;
    bool tracks_slots; // where no timestamp matters, a step's slots do not either
    Skeleton source;
    Words members, member_of, source_shapes;
    Words touched, places, sources, target, target_shapes, origins, scratch;
} Stepper;

// A rule instance. It lasts until the Stepper's next call.
typedef struct {
    uint32_t flags; // what blocks it; if anything does, it has no target
    Skeleton target;
    // For each slot of the target: the source's slot, or their number plus a product's index.
    const uint32_t *origins;
} Step;

void stepper_init(Stepper *stepper, Arena *arena, const Lore *lore, Budget *budget);

// The step from nothing to the initial skeleton, whose products are the initial facts.
Step stepper_begin(Stepper *stepper, Lore *lore);

// Neither the skeleton nor the lore's parts may move while it is the source.
void stepper_set_source(Stepper *stepper, const uint32_t *skeleton);

// Gives false if the lore lacks something; see `react`.
bool stepper_apply(Stepper *stepper, const uint32_t *match, Words *lacks, Step *step);

// Learns what is lacking, so only one thread may be at work. The step always has its slots.
Step stepper_learn_and_apply(Stepper *stepper, Lore *lore, const uint32_t *match);

// The source's symmetries. Each is checked, so that no collision of hashes can make one up.
const Symmetries *stepper_symmetries(Stepper *stepper);
