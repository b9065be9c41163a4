#include "skeleton/symmetries.h"

enum { MOST_PERMUTATION_WORDS = 1 << 20 };
enum { CHOICE_SIZE, CHOICE_COUNT, CHOICE_ORDERS };

void symmetries_init(Symmetries *symmetries, Arena *arena, Budget *budget) {
    words_init(&symmetries->runs, arena, budget);
    words_init(&symmetries->permutations, arena, budget);
}

static uint32_t permutation_count(const Symmetries *symmetries) {
    return symmetries->slots ? symmetries->permutations.count / symmetries->slots : 0;
}

uint32_t generator_count(const Symmetries *symmetries) {
    return permutation_count(symmetries) + 2 * (symmetries->runs.count / RUN_WORDS);
}

void generator_write(const Symmetries *symmetries, uint32_t index, uint32_t *permutation) {
    uint32_t slots = symmetries->slots;
    if (index < permutation_count(symmetries)) {
        memcpy(permutation, symmetries->permutations.items + index * slots,
               slots * sizeof(uint32_t));
        return;
    }
    // A run's two generators rotate its first two blocks, and all of them.
    index -= permutation_count(symmetries);
    const uint32_t *run = symmetries->runs.items + index / 2 * RUN_WORDS;
    uint32_t length = run[RUN_BLOCK_SIZE] * (index % 2 ? run[RUN_BLOCK_COUNT] : 2);
    for (uint32_t slot = 0; slot < slots; slot++) {
        uint32_t offset = slot - run[RUN_START];
        permutation[slot] =
            offset < length ? run[RUN_START] + (offset + run[RUN_BLOCK_SIZE]) % length : slot;
    }
}

void findings_init(Findings *findings, Arena *arena, Budget *budget) {
    words_init(&findings->runs, arena, budget);
    words_init(&findings->choices, arena, budget);
    words_init(&findings->slots, arena, budget);
}

void findings_add_run(Findings *findings, uint32_t first_fact, uint32_t size, uint32_t count) {
    words_append(&findings->runs, (const uint32_t[]){first_fact, size, count}, RUN_WORDS);
}

void findings_add_choice(Findings *findings, const uint32_t *orders, uint32_t size,
                         uint32_t count) {
    words_append(&findings->choices, (const uint32_t[]){size, count}, CHOICE_ORDERS);
    words_append(&findings->choices, orders, size * count);
}

// Follows each permutation so far, the identity among them, by each other order of the choice.
static bool multiply(Symmetries *symmetries, const uint32_t *choice, const uint32_t *slot_of) {
    uint32_t slots = symmetries->slots;
    uint32_t before = permutation_count(symmetries);
    if (((uint64_t)before + 1) * choice[CHOICE_COUNT] * slots > MOST_PERMUTATION_WORDS) {
        return false;
    }
    const uint32_t *taken = choice + CHOICE_ORDERS;
    for (uint32_t other = 1; other < choice[CHOICE_COUNT]; other++) {
        for (uint32_t p = 0; p <= before; p++) {
            uint32_t *product = words_extend(&symmetries->permutations, slots);
            const uint32_t *outer = symmetries->permutations.items + p * slots;
            for (uint32_t slot = 0; slot < slots; slot++) {
                product[slot] = p < before ? outer[slot] : slot;
            }
            for (uint32_t i = 0; i < choice[CHOICE_SIZE]; i++) {
                uint32_t from = slot_of[taken[other * choice[CHOICE_SIZE] + i]];
                product[slot_of[taken[i]]] = p < before ? outer[from] : from;
            }
        }
    }
    return true;
}

bool findings_resolve(Findings *findings, const uint32_t *order, uint32_t slots,
                      Symmetries *symmetries) {
    uint32_t *slot_of = words_reserve(&findings->slots, slots);
    for (uint32_t slot = 0; slot < slots; slot++) {
        slot_of[order[slot]] = slot;
    }
    symmetries->slots = slots;
    symmetries->runs.count = symmetries->permutations.count = 0;
    words_append(&symmetries->runs, findings->runs.items, findings->runs.count);
    for (uint32_t i = RUN_START; i < symmetries->runs.count; i += RUN_WORDS) {
        symmetries->runs.items[i] = slot_of[symmetries->runs.items[i]];
    }
    bool is_whole = true;
    for (uint32_t at = 0; at < findings->choices.count;) {
        const uint32_t *choice = findings->choices.items + at;
        is_whole &= multiply(symmetries, choice, slot_of);
        at += CHOICE_ORDERS + choice[CHOICE_SIZE] * choice[CHOICE_COUNT];
    }
    findings->runs.count = findings->choices.count = 0;
    return is_whole;
}
