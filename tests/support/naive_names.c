// The least renaming of a configuration, found by trying them.
#include "support/naive_configuration.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { MOST_RENAMINGS = 1000 };

typedef struct {
    const NaiveConfiguration *original;
    // The same for a name under every renaming, so only names of equal signature change places.
    uint64_t signatures[NAIVE_MOST_NAMES];
    uint32_t order[NAIVE_MOST_NAMES]; // the name order[i] becomes i
    uint32_t name_count, tried;
    NaiveConfiguration least;
} Renamer;

static void sort_facts(NaiveConfiguration *configuration) {
    NaiveFact *facts = configuration->facts;
    for (uint32_t i = 1; i < configuration->count; i++) {
        NaiveFact fact = facts[i];
        uint32_t place = i;
        for (; place && memcmp(&facts[place - 1], &fact, sizeof fact) > 0; place--) {
            facts[place] = facts[place - 1];
        }
        facts[place] = fact;
    }
}

static void rename_fact(NaiveFact *fact, const uint32_t *numbers) {
    for (uint32_t i = 0; i < NAIVE_MOST_CELLS && fact->cells[i]; i++) {
        NaiveCell cell = fact->cells[i];
        if (cell >= NAIVE_NAME) {
            fact->cells[i] = naive_name(naive_name_sort(cell), numbers[naive_name_number(cell)]);
        }
    }
}

// Adds to each of the fact's names where it stands, in what kind of fact, and when.
static void sign_names(Renamer *renamer, const NaiveFact *fact, bool *occurs) {
    static const uint32_t all_alike[NAIVE_MOST_NAMES];
    NaiveFact blank = *fact;
    rename_fact(&blank, all_alike);
    for (uint32_t i = 0; i < NAIVE_MOST_CELLS && fact->cells[i]; i++) {
        if (fact->cells[i] >= NAIVE_NAME) {
            uint32_t name = naive_name_number(fact->cells[i]);
            renamer->signatures[name] += XXH64(&blank, sizeof blank, i);
            occurs[name] = true;
        }
    }
}

static void order_names(Renamer *renamer) {
    bool occurs[NAIVE_MOST_NAMES] = {false};
    for (uint32_t i = 0; i < renamer->original->count; i++) {
        sign_names(renamer, &renamer->original->facts[i], occurs);
    }
    const uint64_t *signatures = renamer->signatures;
    for (uint32_t name = 0; name < NAIVE_MOST_NAMES; name++) {
        if (!occurs[name]) {
            continue;
        }
        uint32_t place = renamer->name_count++;
        for (; place && signatures[renamer->order[place - 1]] > signatures[name]; place--) {
            renamer->order[place] = renamer->order[place - 1];
        }
        renamer->order[place] = name;
    }
}

static void try_order(Renamer *renamer) {
    uint32_t numbers[NAIVE_MOST_NAMES] = {0};
    for (uint32_t i = 0; i < renamer->name_count; i++) {
        numbers[renamer->order[i]] = i;
    }
    size_t size = naive_size(renamer->original);
    NaiveConfiguration renamed;
    memcpy(&renamed, renamer->original, size);
    for (uint32_t i = 0; i < renamed.count; i++) {
        rename_fact(&renamed.facts[i], numbers);
    }
    sort_facts(&renamed);
    if (!renamer->tried++ || memcmp(&renamed, &renamer->least, size) < 0) {
        memcpy(&renamer->least, &renamed, size);
    }
}

static void swap(uint32_t *left, uint32_t *right) {
    uint32_t kept = *left;
    *left = *right;
    *right = kept;
}

static void try_orders_from(Renamer *renamer, uint32_t first) {
    if (first == renamer->name_count) {
        try_order(renamer);
        return;
    }
    uint32_t *order = renamer->order;
    for (uint32_t i = first; i < renamer->name_count && renamer->tried <= MOST_RENAMINGS; i++) {
        if (renamer->signatures[order[i]] == renamer->signatures[order[first]]) {
            swap(&order[first], &order[i]);
            try_orders_from(renamer, first + 1);
            swap(&order[first], &order[i]);
        }
    }
}

bool naive_normalise_names(NaiveConfiguration *configuration) {
    Renamer renamer = {.original = configuration};
    order_names(&renamer);
    try_orders_from(&renamer, 0);
    memcpy(configuration, &renamer.least, naive_size(configuration));
    return renamer.tried <= MOST_RENAMINGS;
}
