// Random theories test the engines only as far as their rules fire and timing decides their goals.
#include "support/naive.h"
#include "support/random_theory.h"
#include "support/theories.h"
#include "support/unit.h"

#include <string.h>

enum { MOST_STATES = 3000 };

static NaiveResult explore(Arena *arena, const Theory *theory, CircaTime time) {
    return naive_explore(arena, theory, (NaiveOptions){.time = time, .most_states = MOST_STATES});
}

typedef enum { WITHOUT_RULES, WITHOUT_RULE_GUARDS, WITHOUT_GUARDS, WITHOUT_CRITICALS } Omission;

static const Theory *omit(Arena *arena, const Theory *theory, Omission omission) {
    Theory *copy = arena_copy(arena, theory, 1, sizeof *theory);
    copy->clauses = ARENA_NEW(arena, Clause, theory->clause_count);
    copy->clause_count = 0;
    for (uint32_t i = 0; i < theory->clause_count; i++) {
        Clause clause = theory->clauses[i];
        if ((omission == WITHOUT_RULE_GUARDS && clause.kind == CLAUSE_RULE) ||
            (omission == WITHOUT_GUARDS && clause.kind != CLAUSE_CRITICAL)) {
            clause.constraint_count = 0;
        }
        if ((omission != WITHOUT_RULES || clause.kind != CLAUSE_RULE) &&
            (omission != WITHOUT_CRITICALS || clause.kind != CLAUSE_CRITICAL)) {
            copy->clauses[copy->clause_count++] = clause;
        }
    }
    return copy;
}

// The goals that one result reached, and that the other shows to be unreachable.
static uint32_t count_gained(const Theory *theory, NaiveResult before, NaiveResult after) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < theory->goal_count; i++) {
        count += before.is_complete && !before.reached[i] && after.reached[i];
    }
    return count;
}

static uint32_t count_changed(const Theory *theory, NaiveResult one, NaiveResult other) {
    return count_gained(theory, one, other) + count_gained(theory, other, one);
}

static void assert_share(const char *what, uint32_t count, uint32_t total, uint32_t least_percent) {
    print_message("%s: %u of %u\n", what, count, total);
    assert_true(100 * count >= least_percent * total);
}

static void timing_decides_many_verdicts(void **state) {
    enum { ROUNDS = 160 };
    uint32_t finished = 0;
    uint32_t goals = 0;
    uint32_t reached = 0;
    uint32_t dense_only = 0;
    uint32_t changed[WITHOUT_CRITICALS + 1] = {0};
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        Arena *arena = arena_child(*state);
        const char *text = random_theory(arena, seed, (RandomOptions){0});
        const Theory *theory = theory_from_text(arena, text, "");
        NaiveResult dense = explore(arena, theory, CIRCA_TIME_DENSE);
        if (dense.is_complete) {
            finished++;
            goals += theory->goal_count;
            for (uint32_t i = 0; i < theory->goal_count; i++) {
                reached += dense.reached[i];
            }
            dense_only += count_changed(theory, dense, explore(arena, theory, CIRCA_TIME_DISCRETE));
            for (Omission omission = 0; omission <= WITHOUT_CRITICALS; omission++) {
                NaiveResult other = explore(arena, omit(arena, theory, omission), CIRCA_TIME_DENSE);
                changed[omission] += count_changed(theory, dense, other);
            }
        }
        arena_destroy(arena);
    }
    assert_share("theories finished", finished, ROUNDS, 40);
    assert_share("goals reachable", reached, goals, 40);
    assert_share("goals unreachable", goals - reached, goals, 25);
    assert_share("changed without rules", changed[WITHOUT_RULES], goals, 40);
    assert_share("changed without the rules' guards", changed[WITHOUT_RULE_GUARDS], goals, 6);
    assert_share("changed without any guards", changed[WITHOUT_GUARDS], goals, 20);
    assert_share("changed without `critical`", changed[WITHOUT_CRITICALS], goals, 2);
    assert_share("changed in discrete time", dense_only, goals, 8);
}

static void both_forms_of_the_interpreter_agree(void **state) {
    uint32_t compared = 0;
    for (uint64_t seed = 0; seed < 80; seed++) {
        Arena *arena = arena_child(*state);
        const char *text = random_theory(arena, seed, (RandomOptions){0});
        const Theory *theory = theory_from_text(arena, text, "");
        CircaTime time = seed % 3 ? CIRCA_TIME_DENSE : CIRCA_TIME_DISCRETE;
        NaiveResult circles = naive_explore(arena, theory, (NaiveOptions){time, true, MOST_STATES});
        if (count_changed(theory, circles, explore(arena, theory, time))) {
            fail_msg("the verdicts differ on\n%s", text);
        }
        compared += circles.is_complete;
        arena_destroy(arena);
    }
    assert_share("theories finished", compared, 80, 35);
}

static void monotone_parameters_only_loosen_and_tighten(void **state) {
    uint32_t gained = 0;
    for (uint64_t seed = 0; seed < 80; seed++) {
        Arena *arena = arena_child(*state);
        RandomOptions options = {.parameters = RANDOM_MONOTONE_PARAMETERS};
        const char *text = random_theory(arena, seed, options);
        const Theory *theory = theory_from_text(arena, text, "p=0 q=1");
        NaiveResult tight = explore(arena, theory, CIRCA_TIME_DENSE);
        const char *settings = seed % 3 ? "p=1 q=1" : "p=0 q=0";
        NaiveResult loose =
            explore(arena, theory_from_text(arena, text, settings), CIRCA_TIME_DENSE);
        if (count_gained(theory, loose, tight)) {
            fail_msg("%s loses a goal of\n%s", settings, text);
        }
        gained += count_gained(theory, tight, loose);
        arena_destroy(arena);
    }
    assert_share("goals gained", gained, 80 * 6, 3);
}

static void every_text_is_valid_and_repeatable(void **state) {
    for (uint64_t seed = 0; seed < 240; seed++) {
        Arena *arena = arena_child(*state);
        RandomOptions options = {.is_large = seed % 5 == 0, .parameters = seed % 3};
        const char *text = random_theory(arena, seed, options);
        assert_string_equal(text, random_theory(arena, seed, options));
        const char *settings = seed % 7 < 3 ? "p=0 q=7/2" : "p=5 q=0";
        assert_true(theory_from_text(arena, text, options.parameters ? settings : "")->goal_count);
        arena_destroy(arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(every_text_is_valid_and_repeatable),
        ARENA_TEST(timing_decides_many_verdicts),
        ARENA_TEST(both_forms_of_the_interpreter_agree),
        ARENA_TEST(monotone_parameters_only_loosen_and_tighten),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
