// The naive interpreter judges the engines, so it is itself held against the conformance cases.
#include "support/cases.h"
#include "support/naive.h"
#include "support/theories.h"
#include "support/unit.h"

enum { MOST_STATES = 140000, MOST_STATES_UNCOUNTED = 30000 };

static void check_verdicts(const Case *item, const NaiveResult *result) {
    for (uint32_t i = 0; i < item->theory->goal_count; i++) {
        if (result->reached[i] != item->reachable[i] &&
            (result->reached[i] || result->is_complete)) {
            fail_msg("%s: wrong verdict on %s", item->label, item->theory->goal_names[i]);
        }
    }
}

static void gives_the_expected_verdicts(void **state) {
    Cases cases = cases_load(*state);
    uint32_t complete = 0;
    for (const Case *item = cases.items; item < cases.items + cases.count; item++) {
        NaiveOptions options = {.time = item->time, .most_states = MOST_STATES_UNCOUNTED};
        NaiveResult result = naive_explore(*state, item->theory, options);
        check_verdicts(item, &result);
        complete += result.is_complete;
    }
    print_message("%u of %u cases were explored completely\n", complete, cases.count);
    assert_true(complete >= 180);
}

static void counts_the_circle_configurations(void **state) {
    Cases cases = cases_load(*state);
    uint32_t counted = 0;
    for (const Case *item = cases.items; item < cases.items + cases.count; item++) {
        if (!item->paper_states || item->paper_states > MOST_STATES) {
            continue;
        }
        NaiveOptions options = {item->time, true, (uint32_t)item->paper_states};
        NaiveResult result = naive_explore(*state, item->theory, options);
        if (!result.is_complete || result.states != item->paper_states) {
            fail_msg("%s: wrong count %u", item->label, result.states);
        }
        check_verdicts(item, &result);
        counted++;
    }
    assert_true(counted >= 80);
}

static NaiveResult explore_text(Arena *arena, const char *text) {
    NaiveOptions options = {.time = CIRCA_TIME_DENSE, .most_states = 1000};
    return naive_explore(arena, theory_from_text(arena, text, ""), options);
}

static void reports_only_steps_that_could_have_been_taken(void **state) {
    static const struct {
        const char *text;
        bool bound, slots;
    } rows[] = {
        {"bound 3 init A(z) rule r: A(X) -> A(s(X))", true, false},
        {"slots 1 init A rule r: A -> A, A", false, true},
        {"bound 2 slots 0 init A(z) rule r: A(X) -> A(s(X)), A(X)", true, true},
        {"slots 0 init A rule r: A@T | now < T -> A, A", false, false},
        {"slots 0 init A rule r: A@T | now > T + 1 -> A, A critical c: A@T | now = T + 1", false,
         false},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        NaiveResult result =
            explore_text(*state, arena_format(*state, "%s goal g: Time@T", rows[i].text));
        assert_true(result.is_complete);
        assert_int_equal(result.blocked_by_bound, rows[i].bound);
        assert_int_equal(result.blocked_by_slots, rows[i].slots);
    }
}

static void gives_up_on_what_it_cannot_finish(void **state) {
    assert_false(
        explore_text(*state, "init A(z) rule r: A(X) -> A(s(X)) goal g: A(z)").is_complete);
    assert_false(explore_text(*state, "init A goal g: A@T | now > T + 900").is_complete);
    assert_false(explore_text(*state, "init 99 * A goal g: A").is_complete);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(gives_the_expected_verdicts),
        ARENA_TEST(counts_the_circle_configurations),
        ARENA_TEST(reports_only_steps_that_could_have_been_taken),
        ARENA_TEST(gives_up_on_what_it_cannot_finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
