// Plans to draw: the shortest to any goal, and some that strain a layout.
#pragma once

#include "plan/plans.h"
#include "search/search.h"
#include "support/cases.h"

// NULL if a short search does not reach the goal.
static inline const Replay *replay_to_goal(Arena *arena, const Theory *theory, CircaTime time,
                                           uint32_t goal) {
    bool *goals = ARENA_NEW(arena, bool, theory->goal_count);
    goals[goal] = true;
    SearchOptions options = {.time = time,
                             .goals = goals,
                             .engine = CIRCA_ENGINE_CPU,
                             .threads = 1,
                             .max_states = 20000,
                             .wants_traces = true};
    Error error = {0};
    Search *search = search_open(arena, theory, &options, &error);
    SearchResult result = {0};
    if (!search || !search_run(search, &theory->timing, 1, arena, &result, &error)) {
        fail_msg("%s", error.message);
        return NULL;
    }
    if (result.cells->goals[goal].verdict != CIRCA_REACHABLE) {
        return NULL;
    }
    const Plan *plan =
        plan_from_trace(arena, theory, time, result.cells->goals[goal].trace, &error);
    assert_non_null(plan);
    return replay_of(arena, theory, plan);
}

// The plan to the theory's last goal.
static inline const Replay *replay_found(Arena *arena, const Theory *theory) {
    const Replay *replay = replay_to_goal(arena, theory, CIRCA_TIME_DENSE, theory->goal_count - 1);
    assert_non_null(replay);
    return replay;
}

static inline const Replay *replay_of_text(Arena *arena, const char *text) {
    return replay_found(arena, theory_from_text(arena, text, NULL));
}

// `count` steps, of which each creates a new fact, `pause` apart.
static inline const char *relay_theory(Arena *arena, unsigned count, const char *pause) {
    Text text = {.arena = arena};
    text_format(&text, "slots %u init At(0)\n", count);
    for (unsigned i = 0; i < count; i++) {
        text_format(&text, "rule pass_%u: At(%u)@T | now = T + %s * %u -> At(%u)%s\n", i, i, pause,
                    i % 4, i + 1, i % 5 ? "" : ", Log");
    }
    text_format(&text, "goal done: At(%u)", count);
    return text_string(&text);
}

static inline void visit_awkward_plans(Arena *arena, void (*visit)(Arena *, const Replay *)) {
    const char *theories[] = {
        "init A, 2 * B goal at_once: A",
        "init A rule a: A -> B rule b: B -> C rule c: C -> D goal one_instant: D",
        "slots 2 init A rule a: A@T | now = T + 999 -> B, Mark rule b: B@T | now = T + 0.01 -> C "
        "rule c: C@T | now = T + 0.01 -> D rule d: D@T | now = T + 0.98 -> E, Mark "
        "goal close: E@U, Mark@T | U - T > 0.5, U - T < 5000",
        "slots 1 init Time@5, Old@1, Far@90000, A rule post: A -> Letter@(now + 3), B "
        "rule snatch: Letter, B@T | now = T + 2 -> C goal ahead: C@T, Old@U | T - U < 9",
        "slots 1 init exists N, K. Net(pair(sign(private_key(alice), pair(N, hash(pair(K, bob)))), "
        "encrypt(public_key(bob), pair(pair(alice, N), pair(K, certificate(alice, authority)))))) "
        "rule a_rule_with_a_name_that_is_far_longer_than_anyone_would_want_to_read: Net(M)@T | "
        "now > T + 1 -> Net(pair(M, M)), Seen(M) goal long_terms: Net(_)@U, Seen(_)@T | U >= T",
        "init 40 * Idle, 3 * Few rule wake: 4 * Idle -> 4 * Busy@(now + 1) "
        "rule rest: Busy@T, Few | now > T -> Idle, Done goal copies: 2 * Done",
        "init Clock, Begun rule beat: Clock@T | now = T + 1 -> Clock@now "
        "goal late: Clock@T, Begun@U | T - U >= 400",
        "init Fast, Slow, Begun rule fast: Fast@now -> Fast@(now + 0.5) "
        "rule slow: Slow@T | now = T + 3 -> Slow@now goal both: Fast@T, Slow@S, Begun@U "
        "| T - U > 7, S - U > 5",
        "init Time@100000000, A@100000000 rule a: A@T | now = T + 2 -> B goal far_out: B",
        relay_theory(arena, 50, "0.25"),
        relay_theory(arena, 200, "0")};
    for (size_t i = 0; i < sizeof theories / sizeof *theories; i++) {
        Arena *scratch = arena_child(arena);
        visit(scratch, replay_of_text(scratch, theories[i]));
        arena_destroy(scratch);
    }
}

// Gives how many there were.
static inline uint32_t visit_conformance_plans(Arena *arena,
                                               void (*visit)(Arena *, const Replay *)) {
    uint32_t count = 0;
    Cases cases = cases_load(arena);
    for (uint32_t i = 0; i < cases.count; i++) {
        Case item = cases.items[i];
        for (uint32_t goal = 0; goal < item.theory->goal_count; goal++) {
            Arena *scratch = arena_child(arena);
            const Replay *replay =
                item.reachable[goal] ? replay_to_goal(scratch, item.theory, item.time, goal) : NULL;
            if (replay) {
                visit(scratch, replay);
                count++;
            }
            arena_destroy(scratch);
        }
    }
    return count;
}
