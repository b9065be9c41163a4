// Searches against each other, on random theories that are mostly beyond the naive interpreter.
#include "support/random_checks.h"
#include "support/unit.h"

static void try_large(Arena *arena, Property property, SearchOptions search, uint64_t first_seed,
                      uint32_t rounds) {
    random_trial(arena, (Trial){.property = property,
                                .search = search,
                                .theories.is_large = true,
                                .first_seed = first_seed,
                                .rounds = rounds,
                                .least_percent = 60});
}

static void zones_match_circles(void **state) {
    SearchOptions search = {.engine = CIRCA_ENGINE_CPU, .threads = 1};
    try_large(*state, property_zones_match_circles, search, 5000, 64);
}

static void opencl_changes_no_count(void **state) {
    SearchOptions search = {.engine = CIRCA_ENGINE_OPENCL};
    try_large(*state, property_same_counts, search, 7000, 24);
    search.time = CIRCA_TIME_DISCRETE;
    try_large(*state, property_same_counts, search, 8000, 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(zones_match_circles),
        ARENA_TEST(opencl_changes_no_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
