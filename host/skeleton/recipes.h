// What a rule creates follows from the shapes of the facts that it matched, so it is worked out
// once for each choice of shapes. Threads may look up at once while none adds.
#pragma once

#include "skeleton/shapes.h"

// A recipe is these words, then for each product its shape and a source for each hole.
enum { RECIPE_FLAGS, RECIPE_HOLES, RECIPE_PRODUCTS };

typedef struct {
    Shapes *shapes;
    Interner known;
    Words table, places, sources;
} Recipes;

void recipes_init(Recipes *recipes, Arena *arena, Shapes *shapes, Budget *budget);

// A key is a rule's index, then the shape that each premise matched. NULL if it is not there yet.
const uint32_t *recipe_find(const Recipes *recipes, const uint32_t *key);

// Works the recipe out unless it is there. Earlier results of recipe_find may move.
void recipe_learn(Recipes *recipes, const uint32_t *key);

uint32_t recipe_key_length(const Recipes *recipes, const uint32_t *key);
