#include "support/naive_match.h"

#include <string.h>

static uint32_t subterm_length(const Theory *theory, const NaiveCell *cells) {
    uint32_t length = 1;
    uint32_t arity = cells[0] >= NAIVE_NAME ? 0 : theory->symbols[cells[0] - 1].arity;
    for (uint32_t i = 0; i < arity; i++) {
        length += subterm_length(theory, cells + length);
    }
    return length;
}

static bool has_sort(const Theory *theory, NaiveCell head, uint32_t wanted) {
    uint32_t sort = head >= NAIVE_NAME ? naive_name_sort(head) : theory->symbols[head - 1].sort;
    return sort_fits(theory, sort, wanted);
}

static bool values_equal(NaiveValue left, NaiveValue right) {
    return left.length == right.length &&
           !memcmp(left.cells, right.cells, left.length * sizeof(NaiveCell));
}

// Adds the variables that it binds to the set `bound`, also when it fails.
static bool match_fact(NaiveMatch *match, Term pattern, const NaiveCell *cells, uint32_t *bound) {
    for (uint32_t i = 0; i < pattern.length; i++) {
        uint32_t index = pattern.nodes[i].index;
        if (pattern.nodes[i].kind == NODE_SYMBOL) {
            if (*cells++ != index + 1) {
                return false;
            }
            continue;
        }
        NaiveValue value = {cells, subterm_length(match->theory, cells)};
        if (!match->values[index].cells) {
            match->values[index] = value;
            *bound |= 1U << index;
        }
        if (!values_equal(match->values[index], value) ||
            !has_sort(match->theory, *cells, match->clause->variables[index].sort)) {
            return false;
        }
        cells += value.length;
    }
    return true;
}

uint32_t naive_instantiate(const NaiveValue *values, Term term, NaiveCell *cells) {
    uint32_t length = 0;
    for (uint32_t i = 0; i < term.length; i++) {
        Node node = term.nodes[i];
        NaiveCell cell = node.kind == NODE_FRESH_NAME ? naive_name(node.sort, node.index)
                                                      : (NaiveCell)(node.index + 1);
        NaiveValue value = node.kind == NODE_VARIABLE ? values[node.index] : (NaiveValue){&cell, 1};
        for (uint32_t j = 0; j < value.length; j++, length++) {
            if (length < NAIVE_MOST_CELLS) {
                cells[length] = value.cells[j];
            }
        }
    }
    return length;
}

static int32_t time_of(const NaiveMatch *match, uint32_t premise) {
    const NaiveConfiguration *configuration = match->configuration;
    return premise == TIME_NOW ? configuration->now
                               : configuration->facts[match->chosen[premise]].timestamp;
}

static bool constraint_holds(const NaiveMatch *match, const Constraint *constraint) {
    int32_t difference = time_of(match, constraint->left) - time_of(match, constraint->right);
    int32_t constant = match->grid->constants[constraint->constant];
    switch (constraint->relation) {
    case RELATION_LESS:
        return difference < constant;
    case RELATION_AT_MOST:
        return difference <= constant;
    case RELATION_EQUAL:
        return difference == constant;
    case RELATION_AT_LEAST:
        return difference >= constant;
    default:
        return difference > constant;
    }
}

static bool inequality_holds(const NaiveMatch *match, const Inequality *inequality) {
    NaiveCell left[NAIVE_MOST_CELLS] = {0};
    NaiveCell right[NAIVE_MOST_CELLS] = {0};
    return naive_instantiate(match->values, inequality->left, left) !=
               naive_instantiate(match->values, inequality->right, right) ||
           memcmp(left, right, sizeof left) != 0;
}

static bool guard_holds(const NaiveMatch *match) {
    const Clause *clause = match->clause;
    for (uint32_t i = 0; i < clause->constraint_count; i++) {
        if (!constraint_holds(match, &clause->constraints[i])) {
            return false;
        }
    }
    for (uint32_t i = 0; i < clause->inequality_count; i++) {
        if (!inequality_holds(match, &clause->inequalities[i])) {
            return false;
        }
    }
    return true;
}

// `taken` is the set of facts that earlier premises took.
static bool match_from(NaiveMatch *match, uint32_t premise, uint32_t taken) {
    if (premise == match->clause->premise_count) {
        return guard_holds(match) && match->visit(match);
    }
    for (uint32_t fact = 0; fact < match->configuration->count; fact++) {
        const Node *predicate = match->clause->premises[premise].fact.nodes;
        if ((taken & (1U << fact)) && !match->theory->symbols[predicate->index].is_set) {
            continue;
        }
        uint32_t bound = 0;
        if (match_fact(match, match->clause->premises[premise].fact,
                       match->configuration->facts[fact].cells, &bound)) {
            match->chosen[premise] = fact;
            if (match_from(match, premise + 1, taken | (1U << fact))) {
                return true;
            }
        }
        for (; bound; bound &= bound - 1) {
            match->values[__builtin_ctz(bound)].cells = NULL;
        }
    }
    return false;
}

bool naive_match(NaiveMatch *match) {
    memset(match->values, 0, match->clause->variable_count * sizeof(NaiveValue));
    return match_from(match, 0, 0);
}
