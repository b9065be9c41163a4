// A theory as one line of text, so that tests can state what they expect of it. Premises are
// numbered from 0, "=" marks a kept one, and "~" an implied constraint.
#pragma once

#include "base/rational.h"
#include "base/text.h"
#include "language/theory.h"

typedef struct {
    Text text;
    const Theory *theory;
    const Clause *clause;
} Outline;

static inline const Node *outline_term(Outline *outline, const Node *node) {
    const Theory *theory = outline->theory;
    if (node->kind != NODE_SYMBOL) {
        if (node->kind == NODE_FRESH_NAME) {
            text_format(&outline->text, "~%u", node->index + 1);
        } else {
            const Variable *variable = &outline->clause->variables[node->index];
            text_format(&outline->text, "%s%s", variable->is_fresh ? "~" : "", variable->name);
        }
        if (node->sort != SORT_ANY) {
            text_format(&outline->text, ":%s", theory->sorts[node->sort].name);
        }
        return node + 1;
    }
    const Symbol *symbol = &theory->symbols[node++->index];
    text_add(&outline->text, symbol->name);
    for (uint32_t i = 0; i < symbol->arity; i++) {
        text_add(&outline->text, i ? "," : "(");
        node = outline_term(outline, node);
    }
    text_add(&outline->text, symbol->arity ? ")" : "");
    return node;
}

static inline void outline_constant(Outline *outline, const char *before, uint32_t constant) {
    text_format(&outline->text, "%s%s", before,
                rational_text(outline->text.arena, &outline->theory->timing.constants[constant]));
}

static inline void outline_time(Outline *outline, const char *before, uint32_t time) {
    if (time == TIME_NOW) {
        text_format(&outline->text, "%snow", before);
    } else {
        text_format(&outline->text, "%st%u", before, time);
    }
}

static inline void outline_guard(Outline *outline) {
    static const char *const relations[] = {"<", "<=", "=", ">=", ">"};
    const Clause *clause = outline->clause;
    text_add(&outline->text, clause->constraint_count + clause->inequality_count ? " |" : "");
    for (uint32_t i = 0; i < clause->constraint_count; i++) {
        const Constraint *constraint = &clause->constraints[i];
        outline_time(outline, constraint->is_implied ? " ~" : " ", constraint->left);
        outline_time(outline, "-", constraint->right);
        outline_constant(outline, relations[constraint->relation], constraint->constant);
    }
    for (uint32_t i = 0; i < clause->inequality_count; i++) {
        text_add(&outline->text, " ");
        outline_term(outline, clause->inequalities[i].left.nodes);
        text_add(&outline->text, "!=");
        outline_term(outline, clause->inequalities[i].right.nodes);
    }
}

static inline void outline_clause(Outline *outline) {
    static const char *const kinds[] = {"rule", "goal", "critical"};
    const Clause *clause = outline->clause;
    text_format(&outline->text, "; %s %s:", kinds[clause->kind], clause->name);
    for (uint32_t i = 0; i < clause->premise_count; i++) {
        text_add(&outline->text, clause->premises[i].is_kept ? " =" : " ");
        outline_term(outline, clause->premises[i].fact.nodes);
    }
    outline_guard(outline);
    text_add(&outline->text, clause->kind == CLAUSE_RULE ? " ->" : "");
    for (uint32_t i = 0; i < clause->product_count; i++) {
        text_add(&outline->text, " ");
        outline_term(outline, clause->products[i].fact.nodes);
        outline_constant(outline, "+", clause->products[i].delay);
    }
}

static inline const char *outline_of(Arena *arena, const Theory *theory) {
    static const Clause no_clause;
    Outline outline = {{.arena = arena}, theory, &no_clause};
    outline_constant(&outline, "Time@", theory->start);
    for (uint32_t i = 0; i < theory->initial_count; i++) {
        text_add(&outline.text, " ");
        outline_term(&outline, theory->initial[i].fact.nodes);
        outline_constant(&outline, "@", theory->initial[i].timestamp);
    }
    if (theory->has_bound) {
        text_format(&outline.text, "; bound %u", theory->bound);
    }
    if (theory->slots) {
        text_format(&outline.text, "; slots %u", theory->slots);
    }
    for (uint32_t i = 0; i < theory->clause_count; i++) {
        outline.clause = &theory->clauses[i];
        outline_clause(&outline);
    }
    return text_string(&outline.text);
}
