// Finds every way in which the clauses' premises fit a skeleton's facts. Time plays no part here.
#pragma once

#include "kernels/variant.h"

// A ground term: its shape, and where in `skeletons` its names start.
typedef struct {
    u32 shape, names;
} Binding;

// The fact that a premise has taken, or tries next.
typedef struct {
    u32 slot, names;
} Cursor;

typedef struct {
    GLOBAL const u32 *facts;
    u32 fact_count, first_name;
    GLOBAL u32 *output;
    u32 used, fuel;
    Binding *registers;
    Cursor *cursors;
} Matcher;

FUNCTION bool same_term(const Context *context, Binding a, Binding b) {
    if (a.shape != b.shape) {
        return false;
    }
    for (u32 i = context->shapes[a.shape + SHAPE_NAMES]; i-- > 0;) {
        if (context->skeletons[a.names + i] != context->skeletons[b.names + i]) {
            return false;
        }
    }
    return true;
}

FUNCTION bool tests_pass(const Context *context, GLOBAL const u32 *tests, u32 first, u32 end,
                         Binding *registers) {
    for (u32 i = first; i < end; i++) {
        GLOBAL const u32 *test = tests + i * TEST_WORDS;
        Binding term = registers[test[TEST_SOURCE]];
        if (test[TEST_ARGUMENT] != NONE) {
            GLOBAL const u32 *child =
                context->shapes + term.shape + SHAPE_CHILDREN + 2 * test[TEST_ARGUMENT];
            term.shape = child[0];
            term.names += child[1];
        }
        registers[i] = term;
        if (test[TEST_FIELD] == NONE
                ? !same_term(context, term, registers[test[TEST_LOW]])
                : context->shapes[term.shape + test[TEST_FIELD]] - test[TEST_LOW] >
                      test[TEST_SPAN]) {
            return false;
        }
    }
    return true;
}

FUNCTION bool is_taken(const Matcher *matcher, u32 depth, u32 slot) {
    bool taken = false;
    for (u32 i = 0; i < depth; i++) {
        taken |= matcher->cursors[i].slot == slot;
    }
    return taken;
}

// Whether an equal fact just before this one would give the same successor.
FUNCTION bool has_free_twin(const Context *context, const Matcher *matcher,
                            GLOBAL const u32 *premise, u32 depth, Cursor at) {
    Binding fact = {matcher->facts[at.slot], at.names};
    if (at.slot == 0 || matcher->facts[at.slot - 1] != fact.shape ||
        (context->shapes[fact.shape + SHAPE_READERS] && !premise[PREMISE_IS_INDIFFERENT])) {
        return false;
    }
    Binding twin = {fact.shape, at.names - context->shapes[fact.shape + SHAPE_NAMES]};
    return same_term(context, fact, twin) && !is_taken(matcher, depth, at.slot - 1);
}

FUNCTION Cursor next_fact(const Context *context, const Matcher *matcher, Cursor at) {
    Cursor next = {at.slot + 1, at.names + context->shapes[matcher->facts[at.slot] + SHAPE_NAMES]};
    return next;
}

// Moves a premise's cursor to the first fact from `at` on that fits.
FUNCTION bool find_fact(const Context *context, Matcher *matcher, GLOBAL const u32 *premise,
                        GLOBAL const u32 *tests, u32 depth, Cursor at) {
    u32 predicate = premise[PREMISE_PREDICATE];
    for (; at.slot < matcher->fact_count; at = next_fact(context, matcher, at)) {
        Binding fact = {matcher->facts[at.slot], at.names};
        if (context->shapes[fact.shape + SHAPE_SYMBOL] != predicate) {
            continue;
        }
        if (matcher->fuel == 0) {
            matcher->used = MATCHES_OUT_OF_FUEL;
            return false;
        }
        matcher->fuel--;
        matcher->registers[premise[PREMISE_FIRST_TEST]] = fact;
        if (tests_pass(context, tests, premise[PREMISE_FIRST_TEST] + 1, premise[PREMISE_END_TEST],
                       matcher->registers) &&
            !is_taken(matcher, depth, at.slot) &&
            !has_free_twin(context, matcher, premise, depth, at)) {
            matcher->cursors[depth] = at;
            return true;
        }
    }
    return false;
}

FUNCTION void report_match(const Context *context, Matcher *matcher, GLOBAL const u32 *clause,
                           GLOBAL const u32 *tests) {
    u32 count = clause[CLAUSE_PREMISES];
    GLOBAL const u32 *inequality = clause + CLAUSE_WORDS + count * PREMISE_WORDS;
    for (; inequality < tests; inequality += INEQUALITY_WORDS) {
        if (tests_pass(context, tests, inequality[INEQUALITY_FIRST_TEST],
                       inequality[INEQUALITY_END_TEST], matcher->registers)) {
            return;
        }
    }
    if (matcher->used + count + 2 > context->launch.quota) {
        matcher->used = MATCHES_OVER_QUOTA;
        return;
    }
    GLOBAL u32 *match = matcher->output + 1 + matcher->used;
    match[0] = clause[CLAUSE_INDEX];
    for (u32 i = 0; i < count; i++) {
        match[1 + clause[CLAUSE_WORDS + i * PREMISE_WORDS + PREMISE_POSITION]] =
            matcher->cursors[i].slot;
    }
    matcher->used += 1 + count;
}

FUNCTION void match_clause(const Context *context, Matcher *matcher, GLOBAL const u32 *clause) {
    u32 count = clause[CLAUSE_PREMISES];
    GLOBAL const u32 *premises = clause + CLAUSE_WORDS;
    GLOBAL const u32 *tests =
        premises + count * PREMISE_WORDS + clause[CLAUSE_INEQUALITIES] * INEQUALITY_WORDS;
    u32 depth = 0;
    bool is_retry = false;
    while (matcher->used < MATCHES_OUT_OF_FUEL) {
        bool is_found = false;
        if (depth == count) {
            report_match(context, matcher, clause, tests);
        } else {
            GLOBAL const u32 *premise = premises + depth * PREMISE_WORDS;
            u32 after = is_retry ? depth : premise[PREMISE_AFTER];
            Cursor at = {0, matcher->first_name};
            if (after != NONE) {
                at = next_fact(context, matcher, matcher->cursors[after]);
            }
            is_found = find_fact(context, matcher, premise, tests, depth, at);
        }
        if (!is_found && depth == 0) {
            return;
        }
        depth = is_found ? depth + 1 : depth - 1;
        is_retry = !is_found;
    }
}

FUNCTION void match_item(const Context *context, LOCAL Group *group, u32 item) {
    (void)group;
    Binding registers[REGISTER_CAPACITY];
    Cursor cursors[REGISTER_CAPACITY];
    GLOBAL const u32 *clauses = context->rules + context->launch.clauses;
    Share share = share_of(context, item);
    for (u32 request = share.first; request < share.end; request++) {
        u32 skeleton = context->requests[request];
        u32 fact_count = context->skeletons[skeleton + SKELETON_COUNT];
        Matcher matcher = {context->skeletons + skeleton + SKELETON_FACTS,
                           fact_count,
                           skeleton + SKELETON_FACTS + fact_count,
                           context->matches + (u64)request * context->launch.quota,
                           0,
                           context->launch.fuel,
                           registers,
                           cursors};
        u32 predicates = 0;
        for (u32 slot = 0; slot < fact_count; slot++) {
            predicates |= 1U << (context->shapes[matcher.facts[slot] + SHAPE_SYMBOL] % 32);
        }
        for (u32 i = 1; i <= clauses[0]; i++) {
            GLOBAL const u32 *clause = context->rules + clauses[i];
            if ((clause[CLAUSE_PREDICATES] & ~predicates) == 0) {
                match_clause(context, &matcher, clause);
            }
        }
        matcher.output[0] = matcher.used;
    }
}
