#include "base/words.h"

#include "base/pages.h"

// The top bit of an offset is free for marks.
enum { MOST_WORDS = 0x7fffffff, FEWEST_WORDS = 32, MANY_WORDS = 1 << 22 };

static void release(void *words) {
    words_release(words);
}

void words_init(Words *words, Arena *arena, Budget *budget) {
    *words = (Words){.budget = budget};
    arena_defer(arena, release, words);
}

void words_init_all(Words *const *arrays, size_t count, Arena *arena, Budget *budget) {
    for (size_t i = 0; i < count; i++) {
        words_init(arrays[i], arena, budget);
    }
}

void words_release(Words *words) {
    pages_free(words->items, words->capacity * sizeof(uint32_t));
    budget_return(words->budget, words->capacity * sizeof(uint32_t));
    *words = (Words){.budget = words->budget};
}

void words_grow(Words *words, uint64_t capacity) {
    if (capacity > MOST_WORDS) {
        arena_raise(LIMIT_REACHED, "one of the search's tables outgrew 8 GiB");
    }
    uint64_t old = words->capacity;
    uint64_t roomy = old + (old < MANY_WORDS ? old + FEWEST_WORDS : old / 4);
    capacity = capacity < roomy && roomy <= MOST_WORDS ? roomy : capacity;
    budget_take(words->budget, (capacity - old) * sizeof(uint32_t));
    uint32_t *items = pages_grow(words->items, old * sizeof(uint32_t), capacity * sizeof(uint32_t));
    if (!items) {
        budget_return(words->budget, (capacity - old) * sizeof(uint32_t));
        arena_out_of_memory();
    }
    words->items = items;
    words->capacity = (uint32_t)capacity;
}
