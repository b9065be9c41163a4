// Small tables, colliding hashes and the limits of real GPUs change neither verdicts nor counts.
#include "support/cases.h"
#include "support/comparison.h"
#include "support/unit.h"

#include <string.h>

typedef struct {
    const char *spec, *settings;
    CircaAbstraction abstraction;
} Problem;

static const Problem PROBLEMS[] = {{"carousel.tmsr", NULL, CIRCA_ABSTRACTION_PAPER},
                                   {"room.tmsr", NULL, CIRCA_ABSTRACTION_PAPER},
                                   {"db.tmsr", "R=1 d=3/4", CIRCA_ABSTRACTION_CIRCLE},
                                   {"fischer.tmsr", "N=3 wait=1", CIRCA_ABSTRACTION_CIRCLE},
                                   {"db.tmsr", NULL, CIRCA_ABSTRACTION_ZONE},
                                   {"carousel.tmsr", NULL, CIRCA_ABSTRACTION_ZONE},
                                   {"fischer.tmsr", "N=4 wait=1", CIRCA_ABSTRACTION_ZONE}};

static void expect_as_usual(Arena *arena, Problem problem, CircaEngine engine, Quirks quirks) {
    Comparison comparison = {arena, cases_theory(arena, problem.spec, problem.settings), NULL};
    SearchOptions options = {
        .abstraction = problem.abstraction, .engine = CIRCA_ENGINE_CPU, .exhaustive = true};
    Run usual = comparison_search(&comparison, options);
    options.engine = engine;
    options.quirks = quirks;
    Run quirky = comparison_search(&comparison, options);
    if (quirks.has_colliding_hashes) {
        // Skeletons that are alike may be kept apart, so only the verdicts have to agree.
        usual.options.abstraction = CIRCA_ABSTRACTION_AUTO;
    }
    bool are_complete = comparison_runs(&comparison, &quirky, &usual);
    comparison_assert(&comparison, problem.spec);
    assert_true(are_complete);
}

static void expect_all_as_usual(Arena *arena, CircaEngine engine, Quirks quirks) {
    for (size_t i = 0; i < sizeof PROBLEMS / sizeof *PROBLEMS; i++) {
        expect_as_usual(arena, PROBLEMS[i], engine, quirks);
    }
}

static void tiny_tables_grow(void **state) {
    expect_all_as_usual(*state, CIRCA_ENGINE_CPU, (Quirks){.has_tiny_tables = true});
    expect_all_as_usual(*state, CIRCA_ENGINE_OPENCL, (Quirks){.has_tiny_tables = true});
}

static void colliding_hashes_lose_no_state(void **state) {
    Quirks quirks = {.has_colliding_hashes = true};
    expect_all_as_usual(*state, CIRCA_ENGINE_CPU, quirks);
    expect_all_as_usual(*state, CIRCA_ENGINE_OPENCL, quirks);
    quirks.lacks_wide_atomics = true;
    expect_all_as_usual(*state, CIRCA_ENGINE_CPU, quirks);
}

static void no_wide_atomics_are_needed(void **state) {
    expect_all_as_usual(*state, CIRCA_ENGINE_CPU, (Quirks){.lacks_wide_atomics = true});
    expect_all_as_usual(*state, CIRCA_ENGINE_OPENCL, (Quirks){.lacks_wide_atomics = true});
}

// Its 49,242 states take 591 kB, and their table more.
static void the_set_spreads_over_small_buffers(void **state) {
    Problem problem = {"fischer.tmsr", NULL, CIRCA_ABSTRACTION_PAPER};
    expect_as_usual(*state, problem, CIRCA_ENGINE_OPENCL, (Quirks){.largest_buffer = 200000});
}

static void a_set_too_large_for_all_buffers_is_unknown(void **state) {
    Comparison comparison = {*state, cases_theory(*state, "fischer.tmsr", NULL), NULL};
    Run run = comparison_search(&comparison, (SearchOptions){.abstraction = CIRCA_ABSTRACTION_PAPER,
                                                             .engine = CIRCA_ENGINE_OPENCL,
                                                             .quirks.largest_buffer = 50000});
    comparison_assert(&comparison, "fischer.tmsr");
    assert_int_equal(run.cell.goals[0].verdict, CIRCA_UNKNOWN);
    assert_int_equal(run.cell.goals[1].verdict, CIRCA_REACHABLE);
    assert_non_null(strstr(run.cell.reason, "largest buffer"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(tiny_tables_grow), ARENA_TEST(colliding_hashes_lose_no_state),
        ARENA_TEST(no_wide_atomics_are_needed), ARENA_TEST(the_set_spreads_over_small_buffers),
        ARENA_TEST(a_set_too_large_for_all_buffers_is_unknown)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
