// Sizes at which trying permutations, or redoing work at each step, would not finish.
#include "plan/plans.h"
#include "plan/schedule.h"

// `rule` takes the occurrences from `first` on, one for each step.
static const char *chain(Arena *arena, const char *rule, uint32_t first, uint32_t count,
                         const char *goal) {
    Text text = {.arena = arena};
    for (uint32_t i = 0; i < count; i++) {
        text_format(&text, "%s %u; ", rule, first + i);
    }
    text_add(&text, goal);
    return text_string(&text);
}

static const char *end_of(Arena *arena, const char *text, const char *trace) {
    const Plan *plan =
        plan_along(arena, theory_from_text(arena, text, NULL), CIRCA_TIME_DENSE, trace);
    return rational_text(arena, plan->end);
}

static void thousands_of_steps(void **state) {
    const char *trace = chain(*state, "r", 1, 3000, "g 0 3001");
    const char *cases[][2] = {
        {"init Z, A rule r: A@T | now > T, now <= T + 5 -> A goal g: Z, A", "3000"},
        {"init Z, A rule r: A@T | now > T -> A goal g: Z@S, A | now < S + 1", "3000/3001"},
        {"init Z, A rule r: A -> A@now critical c: A@T | now > T + 1 goal g: Z@S, A | now >= S + "
         "3001",
         "3001"},
        {"init Z, A@0 rule r: A@T | now > T -> A critical c: A@T, Z@S | T > S, T < S + 2 goal g: "
         "Z, A",
         "3001"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_string_equal(end_of(*state, cases[i][0], trace), cases[i][1]);
    }
}

static void a_thousand_facts_with_deadlines(void **state) {
    const char *text = "init 1000 * A rule r: A@T | now >= T + 1 -> A "
                       "critical late: A@T | now > T + 1 critical full: 1001 * A goal g: A";
    assert_string_equal(end_of(*state, text, chain(*state, "r", 0, 2000, "g 2999")), "2");
}

static void copies_are_not_permuted(void **state) {
    const char *text = "init 40 * Idle, Z rule r: Idle -> exists N. Cell(N) "
                       "critical many: 41 * Cell(_) critical same: 2 * Cell(X) "
                       "critical mixed: 20 * Cell(_), Cell(X), Cell(X) "
                       "critical timed: 20 * Cell(_)@now, Z@S | now > S "
                       "goal g: Z goal all: 40 * Cell(_)";
    const Theory *theory = theory_from_text(*state, text, NULL);
    Plan plan = *plan_along(*state, theory, CIRCA_TIME_DENSE, chain(*state, "r", 0, 40, "g 40"));
    plan.goal = "all";
    assert_true(replay_of(*state, theory, &plan)->is_valid);
    plan.step_count--;
    assert_string_equal(replay_of(*state, theory, &plan)->reason,
                        "goal all at 0: no fact is left that fits Cell(_)");
}

static void too_many_matches_to_list_are_met_one_by_one(void **state) {
    const Theory *theory = theory_from_text(
        *state, "init 30 * Idle, Z rule r: Idle -> Cell critical crowd: 9 * Cell@T goal g: Z",
        NULL);
    const char *path = chain(*state, "r", 0, 30, "g 30");
    Trace trace = trace_from_text(*state, theory, path);
    Schedule schedule;
    Error error = {0};
    assert_true(schedule_trace(*state, theory, CIRCA_TIME_DISCRETE, &trace, &schedule, &error));
    assert_false(schedule.is_sufficient);
    assert_int_equal(plan_along(*state, theory, CIRCA_TIME_DISCRETE, path)->step_count, 30);
}

// Triangles of names, and perhaps one hexagon in place of the last two. `stride` shuffles them.
static const char *rings(Arena *arena, const char *prefix, const char *end, uint32_t triangles,
                         uint32_t stride, bool has_hexagon) {
    Text text = {.arena = arena};
    uint32_t count = 3 * triangles;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t size = has_hexagon && i + 6 >= count ? 6 : 3;
        uint32_t first = size == 6 ? count - 6 : i - i % 3;
        uint32_t next = first + (i - first + 1) % size;
        text_format(&text, "E(%s%u,%s%u)%s", prefix, i * stride % count + 1, prefix,
                    next * stride % count + 1, end);
    }
    return text_string(&text);
}

static void renamings_of_many_like_names(void **state) {
    Text text = {.arena = *state};
    for (uint32_t i = 1; i <= 60; i++) {
        text_format(&text, "%sN%u", i > 1 ? ", " : "init exists ", i);
    }
    text_format(&text, ". %s Z goal g: Z", rings(*state, "N", ", ", 20, 1, false));
    const Theory *theory = theory_from_text(*state, text_string(&text), NULL);
    for (int has_hexagon = 0; has_hexagon <= 1; has_hexagon++) {
        const char *sketch =
            arena_format(*state, "%s Z@0; 0 g", rings(*state, "~", "@0 ", 20, 7, has_hexagon));
        assert_int_equal(
            replay_of(*state, theory, plan_from_sketch(*state, "dense", sketch))->is_valid,
            !has_hexagon);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(thousands_of_steps),
                                       ARENA_TEST(a_thousand_facts_with_deadlines),
                                       ARENA_TEST(copies_are_not_permuted),
                                       ARENA_TEST(too_many_matches_to_list_are_met_one_by_one),
                                       ARENA_TEST(renamings_of_many_like_names)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
