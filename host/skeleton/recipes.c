#include "skeleton/recipes.h"

void recipes_init(Recipes *recipes, Arena *arena, Shapes *shapes, Budget *budget) {
    recipes->shapes = shapes;
    interner_init(&recipes->known, arena, budget);
    words_init(&recipes->table, arena, budget);
    words_init(&recipes->places, arena, budget);
    words_init(&recipes->sources, arena, budget);
}

uint32_t recipe_key_length(const Recipes *recipes, const uint32_t *key) {
    return 1 + recipes->shapes->rules->theory->clauses[key[0]].premise_count;
}

const uint32_t *recipe_find(const Recipes *recipes, const uint32_t *key) {
    const Interner *known = &recipes->known;
    uint32_t length = recipe_key_length(recipes, key);
    uint32_t found = interner_find(known, key, length, interner_hash(known, key, length));
    return found ? recipes->table.items + interner_value(known, found) : NULL;
}

static const Place *place_variables(Recipes *recipes, const Clause *clause,
                                    const uint32_t *matched) {
    Place *places = WORDS_AS(Place, &recipes->places, clause->variable_count);
    for (uint32_t i = 0; i < clause->premise_count; i++) {
        shape_fits(recipes->shapes, clause, i, matched[i], places);
    }
    for (uint32_t i = 0, fresh = 0; i < clause->variable_count; i++) {
        if (clause->variables[i].is_fresh) {
            places[i] =
                (Place){shape_of_name(recipes->shapes, clause->variables[i].sort), NONE, fresh++};
        }
    }
    return places;
}

void recipe_learn(Recipes *recipes, const uint32_t *key) {
    if (recipe_find(recipes, key)) {
        return;
    }
    const Rules *rules = recipes->shapes->rules;
    const Clause *clause = &rules->theory->clauses[key[0]];
    const Place *places = place_variables(recipes, clause, key + 1);
    Words *table = &recipes->table;
    uint32_t start = words_append(table, (const uint32_t[RECIPE_PRODUCTS]){0}, RECIPE_PRODUCTS);
    for (uint32_t i = 0; i < clause->product_count; i++) {
        recipes->sources.count = 0;
        uint32_t shape =
            shape_instantiate(recipes->shapes, clause->products[i].fact, places, &recipes->sources);
        if (shape_record(recipes->shapes, shape)[SHAPE_SIZE] > rules->largest_fact) {
            table->items[start + RECIPE_FLAGS] =
                rules->theory->has_bound ? FLAG_BOUND : FLAG_FACT_SIZE;
            break;
        }
        words_push(table, shape);
        words_append(table, recipes->sources.items, recipes->sources.count);
        table->items[start + RECIPE_HOLES] += recipes->sources.count / SOURCE_WORDS;
    }
    uint32_t length = recipe_key_length(recipes, key);
    interner_add(&recipes->known, key, length, interner_hash(&recipes->known, key, length), start);
}
