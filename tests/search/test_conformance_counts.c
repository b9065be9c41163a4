// How many states the larger conformance theories take.
#include "support/cases.h"
#include "support/comparison.h"
#include "support/unit.h"

static void circles_stay_within_their_ceilings(void **state) {
    static const struct {
        const char *spec, *settings;
        uint64_t most_states;
    } rows[] = {
        {"fischer.tmsr", "N=2", 84},        {"fischer.tmsr", "N=6", 33328},
        {"db.tmsr", "R=1 d=1", 142},        {"db.tmsr", "R=6 d=13/4", 28038},
        {"db.tmsr", "R=16 d=33/4", 180498},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        Comparison comparison = {.arena = *state,
                                 .theory = cases_theory(*state, rows[i].spec, rows[i].settings)};
        SearchOptions options = {.abstraction = CIRCA_ABSTRACTION_CIRCLE,
                                 .engine = CIRCA_ENGINE_CPU,
                                 .exhaustive = true};
        Run cpu = comparison_search(&comparison, options);
        options.engine = CIRCA_ENGINE_OPENCL;
        Run device = comparison_search(&comparison, options);
        bool are_complete = comparison_runs(&comparison, &device, &cpu);
        comparison_assert(&comparison, rows[i].settings);
        assert_true(are_complete);
        assert_in_range(cpu.cell.states, 1, rows[i].most_states);
    }
}

static void count_fischer_for_three(Arena *arena, CircaEngine engine) {
    const char *settings = "N=3 write=1 wait=1";
    Comparison comparison = {.arena = arena,
                             .theory = cases_theory(arena, "fischer.tmsr", settings)};
    SearchOptions options = {
        .abstraction = CIRCA_ABSTRACTION_PAPER, .engine = engine, .exhaustive = true};
    Run run = comparison_search(&comparison, options);
    comparison_states(&comparison, &run, 1640736);
    comparison_verdicts(&comparison, &run, (const bool[]){false, true});
    comparison_assert(&comparison, settings);
}

static void cpu_counts_fischer_for_three(void **state) {
    count_fischer_for_three(*state, CIRCA_ENGINE_CPU);
}

static void opencl_counts_fischer_for_three(void **state) {
    count_fischer_for_three(*state, CIRCA_ENGINE_OPENCL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(circles_stay_within_their_ceilings),
        ARENA_TEST(cpu_counts_fischer_for_three),
        ARENA_TEST(opencl_counts_fischer_for_three),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
