// Every conformance case, with each abstraction, on each engine.
#include "support/cases.h"
#include "support/comparison.h"
#include "support/unit.h"

enum { MOST_STATES = 400000, MOST_UNCOUNTED_PAPER_STATES = 10000 };

// Gives whether the searches were complete.
static bool check_case(Comparison *comparison, const Case *item, SearchOptions options) {
    options.engine = CIRCA_ENGINE_CPU;
    options.threads = 1;
    Run single = comparison_search(comparison, options);
    bool is_paper = options.abstraction == CIRCA_ABSTRACTION_PAPER;
    if (is_paper && item->paper_states) {
        comparison_states(comparison, &single, item->paper_states);
    } else if (is_paper && !single.cell.is_complete) {
        return false;
    }
    comparison_verdicts(comparison, &single, item->reachable);
    options.threads = 3;
    Run threaded = comparison_search(comparison, options);
    comparison_verdicts(comparison, &threaded, item->reachable);
    options.engine = CIRCA_ENGINE_OPENCL;
    Run device = comparison_search(comparison, options);
    comparison_verdicts(comparison, &device, item->reachable);
    return comparison_runs(comparison, &threaded, &single) &&
           comparison_runs(comparison, &device, &single);
}

// Gives the number of cases whose searches were complete.
static uint32_t check_cases(Arena *arena, CircaAbstraction abstraction, bool exhaustive) {
    Cases cases = cases_load(arena);
    assert_int_equal(cases.count, 206);
    uint32_t complete = 0;
    for (const Case *item = cases.items; item < cases.items + cases.count; item++) {
        if (abstraction == CIRCA_ABSTRACTION_ZONE && item->time == CIRCA_TIME_DISCRETE) {
            continue;
        }
        bool may_be_huge = abstraction == CIRCA_ABSTRACTION_PAPER && !item->paper_states;
        SearchOptions options = {.time = item->time,
                                 .abstraction = abstraction,
                                 .exhaustive = exhaustive,
                                 .max_states =
                                     may_be_huge ? MOST_UNCOUNTED_PAPER_STATES : MOST_STATES};
        Comparison comparison = {.arena = arena_child(arena), .theory = item->theory};
        complete += check_case(&comparison, item, options);
        comparison_assert(&comparison, item->label);
        arena_destroy(comparison.arena);
    }
    print_message("the counts were compared on %u cases\n", complete);
    return complete;
}

static void circles_agree(void **state) {
    assert_true(check_cases(*state, CIRCA_ABSTRACTION_CIRCLE, true) >= 200);
}

static void zones_agree(void **state) {
    assert_true(check_cases(*state, CIRCA_ABSTRACTION_ZONE, true) >= 100);
}

static void the_papers_circles_agree(void **state) {
    assert_true(check_cases(*state, CIRCA_ABSTRACTION_PAPER, true) >= 170);
}

static void the_defaults_agree(void **state) {
    assert_true(check_cases(*state, CIRCA_ABSTRACTION_AUTO, false) >= 170);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(circles_agree),
        ARENA_TEST(zones_agree),
        ARENA_TEST(the_papers_circles_agree),
        ARENA_TEST(the_defaults_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
