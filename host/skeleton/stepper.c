#include "skeleton/stepper.h"

void stepper_init(Stepper *stepper, Arena *arena, const Recipes *recipes, Budget *budget) {
    stepper->recipes = recipes;
    canonicaliser_init(&stepper->canonicaliser, arena, budget);
    symmetries_init(&stepper->symmetries, arena, budget);
    Words *arrays[] = {&stepper->source_facts, &stepper->facts,   &stepper->names,  &stepper->key,
                       &stepper->roles,        &stepper->origins, &stepper->scratch};
    for (size_t i = 0; i < sizeof arrays / sizeof(Words *); i++) {
        words_init(arrays[i], arena, budget);
    }
}

static const Fact *source_facts(const Stepper *stepper) {
    return (const Fact *)(void *)stepper->source_facts.items;
}

Step stepper_begin(Stepper *stepper, Shapes *shapes) {
    const Theory *theory = shapes->rules->theory;
    Words *listed = &stepper->names;
    stepper->scratch.count = listed->count = 0;
    words_push(listed, theory->initial_count);
    for (uint32_t i = 0; i < theory->initial_count; i++) {
        words_push(listed,
                   shape_instantiate(shapes, theory->initial[i].fact, NULL, &stepper->scratch));
    }
    for (uint32_t i = SOURCE_INDEX; i < stepper->scratch.count; i += SOURCE_WORDS) {
        words_push(listed, stepper->scratch.items[i]);
    }
    stepper_set_source(stepper, listed->items);
    Canonicaliser *c = &stepper->canonicaliser;
    canonicalise(c, source_facts(stepper), theory->initial_count, stepper->name_count, NULL);
    return (Step){0, c->skeleton.items, c->skeleton.count, c->order.items};
}

void stepper_set_source(Stepper *stepper, const uint32_t *skeleton) {
    stepper->source = skeleton;
    stepper->name_count =
        skeleton_facts(stepper->recipes->shapes, skeleton,
                       WORDS_AS(Fact, &stepper->source_facts, skeleton[SKELETON_COUNT]));
}

const uint32_t *stepper_key(Stepper *stepper, const uint32_t *match) {
    uint32_t length = recipe_key_length(stepper->recipes, match);
    uint32_t *key = words_reserve(&stepper->key, length);
    key[0] = match[0];
    for (uint32_t i = 1; i < length; i++) {
        key[i] = stepper->source[SKELETON_FACTS + match[i]];
    }
    return key;
}

// Lists the facts that the rule leaves alone, with their slots in `roles`, and gives their number.
static uint32_t keep_facts(Stepper *stepper, const Clause *clause, const uint32_t *slots,
                           Fact *facts, uint32_t *roles) {
    uint32_t source_count = stepper->source[SKELETON_COUNT];
    for (uint32_t slot = 0; slot < source_count; slot++) {
        roles[slot] = slot;
    }
    for (uint32_t i = 0; i < clause->premise_count; i++) {
        roles[slots[i]] = clause->premises[i].is_kept ? slots[i] : NONE;
    }
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < source_count; slot++) {
        bool is_kept = roles[slot] != NONE;
        facts[count] = source_facts(stepper)[slot];
        roles[count] = slot;
        count += is_kept;
    }
    return count;
}

static void create_facts(Stepper *stepper, const Clause *clause, const uint32_t *slots,
                         const uint32_t *recipe, Fact *facts) {
    const Shapes *shapes = stepper->recipes->shapes;
    uint32_t *names = words_reserve(&stepper->names, recipe[RECIPE_HOLES]);
    recipe += RECIPE_PRODUCTS;
    for (uint32_t i = 0; i < clause->product_count; i++) {
        uint32_t shape = *recipe++;
        facts[i] = (Fact){shape_hash(shapes, shape), names, shape,
                          shape_record(shapes, shape)[SHAPE_NAMES]};
        for (uint32_t hole = 0; hole < facts[i].name_count; hole++, recipe += SOURCE_WORDS) {
            uint32_t premise = recipe[SOURCE_PREMISE];
            *names++ = premise == NONE
                           ? stepper->name_count + recipe[SOURCE_INDEX]
                           : source_facts(stepper)[slots[premise]].names[recipe[SOURCE_INDEX]];
        }
    }
}

Step stepper_apply(Stepper *stepper, const uint32_t *match, const uint32_t *recipe) {
    const Rules *rules = stepper->recipes->shapes->rules;
    const Clause *clause = &rules->theory->clauses[match[0]];
    uint32_t source_count = stepper->source[SKELETON_COUNT];
    Fact *facts = WORDS_AS(Fact, &stepper->facts, source_count + clause->product_count);
    uint32_t *roles = words_reserve(&stepper->roles, source_count + clause->product_count);
    uint32_t kept = keep_facts(stepper, clause, match + 1, facts, roles);
    uint32_t count = kept + clause->product_count;
    if (count > rules->most_facts) {
        // The step is not taken, so it does not matter that a fact is too large for this tool.
        return (Step){.flags = FLAG_SLOTS | (recipe[RECIPE_FLAGS] & FLAG_BOUND)};
    }
    if (recipe[RECIPE_FLAGS]) {
        return (Step){.flags = recipe[RECIPE_FLAGS]};
    }
    create_facts(stepper, clause, match + 1, recipe, facts + kept);

    Canonicaliser *c = &stepper->canonicaliser;
    canonicalise(c, facts, count, stepper->name_count + clause->variable_count, NULL);
    uint32_t *origins = words_reserve(&stepper->origins, count);
    for (uint32_t i = kept; i < count; i++) {
        roles[i] = source_count + i - kept;
    }
    for (uint32_t slot = 0; slot < count; slot++) {
        origins[slot] = roles[c->order.items[slot]];
    }
    return (Step){0, c->skeleton.items, c->skeleton.count, origins};
}

Step stepper_learn_and_apply(Stepper *stepper, Recipes *recipes, const uint32_t *match) {
    const uint32_t *key = stepper_key(stepper, match);
    recipe_learn(recipes, key);
    return stepper_apply(stepper, match, recipe_find(recipes, key));
}

// A renaming that maps the facts onto themselves uses every name, so it is one-to-one.
static bool is_symmetry(Stepper *stepper, const uint32_t *permutation) {
    const Fact *facts = source_facts(stepper);
    uint32_t *renaming = words_clear(&stepper->scratch, stepper->name_count);
    for (uint32_t slot = 0; slot < stepper->source[SKELETON_COUNT]; slot++) {
        const Fact *from = &facts[permutation[slot]];
        if (from->shape != facts[slot].shape) {
            return false;
        }
        for (uint32_t hole = 0; hole < from->name_count; hole++) {
            uint32_t *image = &renaming[from->names[hole]];
            if (*image && *image != facts[slot].names[hole] + 1) {
                return false;
            }
            *image = facts[slot].names[hole] + 1;
        }
    }
    return true;
}

const Symmetries *stepper_symmetries(Stepper *stepper) {
    Symmetries *symmetries = &stepper->symmetries;
    uint32_t count = stepper->source[SKELETON_COUNT];
    canonicalise(&stepper->canonicaliser, source_facts(stepper), count, stepper->name_count,
                 symmetries);
    uint32_t *permutation = words_reserve(&stepper->roles, count);
    for (uint32_t i = 0; i < generator_count(symmetries); i++) {
        generator_write(symmetries, i, permutation);
        if (!is_symmetry(stepper, permutation)) {
            symmetries->runs.count = symmetries->permutations.count = 0;
            stepper->canonicaliser.is_inexact = true;
        }
    }
    return symmetries;
}
