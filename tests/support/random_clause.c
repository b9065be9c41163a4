// Gives a draft its timestamps, guard and delays.
#include "support/random_draft.h"

#include <string.h>

typedef struct {
    Generator *generator;
    const Draft *draft;
    ClauseKind kind;
    const char *stamps[DRAFT_MOST_FACTS]; // of the premises
    const char *times[DRAFT_MOST_FACTS];  // the distinct time variables among them
    uint32_t time_count;
    bool is_compared[DRAFT_MOST_FACTS][DRAFT_MOST_FACTS]; // two times, or one with `now`
    Text guard;
} ClauseWriter;

static const char *multiple(Generator *generator, int count) {
    return count ? arena_format(generator->arena, "%d%s", count, generator->unit) : "0";
}

static uint32_t widen(const Generator *generator, uint32_t spread) {
    return generator->options.is_large ? spread + 2 : spread;
}

static const char *add_any_parameter(Generator *generator, const char *constant, bool may_fall) {
    static const char *const terms[] = {"+ p", "+ q", "+ 2 * p", "+ q / 2",
                                        "- p", "- q", "+ p - q"};
    if (generator->options.parameters != RANDOM_ANY_PARAMETERS || !random_chance(generator, 30)) {
        return constant;
    }
    const char *term = terms[random_below(generator, may_fall ? 7 : 4)];
    return arena_format(generator->arena, "%s %s", constant, term);
}

const char *random_duration(Generator *generator, uint32_t least, uint32_t spread) {
    uint32_t count = least + random_below(generator, widen(generator, spread) + 1);
    return add_any_parameter(generator, multiple(generator, (int)count), false);
}

static const char *add_parameter(const ClauseWriter *writer, const char *constant,
                                 Relation relation) {
    Generator *generator = writer->generator;
    if (generator->options.parameters != RANDOM_MONOTONE_PARAMETERS) {
        return add_any_parameter(generator, constant, true);
    }
    if (relation == RELATION_EQUAL || !random_chance(generator, 45)) {
        return constant;
    }
    bool more_loosens = (relation < RELATION_EQUAL) != (writer->kind == CLAUSE_CRITICAL);
    bool is_p = random_chance(generator, 50);
    return arena_format(generator->arena, "%s %s %s", constant, more_loosens == is_p ? "+" : "-",
                        is_p ? "p" : "q");
}

static void add_to_guard(ClauseWriter *writer, const char *conjunct) {
    text_format(&writer->guard, "%s%s", writer->guard.length ? ", " : " | ", conjunct);
}

// left - right RELATION constant, in one of the ways to write it.
static void constrain(ClauseWriter *writer, const char *left, const char *right, Relation relation,
                      const char *constant) {
    static const char *const signs[] = {"<", "<=", "=", ">=", ">"};
    Arena *arena = writer->generator->arena;
    constant = add_parameter(writer, constant, relation);
    uint32_t form = *constant == '-' ? 0 : random_below(writer->generator, 4);
    if (form <= 1) {
        add_to_guard(writer,
                     arena_format(arena, "%s - %s %s %s", left, right, signs[relation], constant));
    } else if (form == 2) {
        add_to_guard(writer,
                     arena_format(arena, "%s %s %s + %s", left, signs[relation], right, constant));
    } else {
        add_to_guard(writer, arena_format(arena, "%s + %s %s %s", right, constant,
                                          signs[RELATION_GREATER - relation], left));
    }
}

static Relation lower_bound(Generator *generator) {
    return random_chance(generator, 50) ? RELATION_GREATER : RELATION_AT_LEAST;
}

static Relation upper_bound(Generator *generator) {
    return random_chance(generator, 50) ? RELATION_LESS : RELATION_AT_MOST;
}

// A lower bound, an upper bound, both, or an equality, at about `count` units.
static void constrain_near(ClauseWriter *writer, const char *left, const char *right, int count) {
    Generator *generator = writer->generator;
    uint32_t kind = random_below(generator, 100);
    if (kind < 15) {
        constrain(writer, left, right, RELATION_EQUAL, multiple(generator, count));
        return;
    }
    if (kind < 75) {
        constrain(writer, left, right, lower_bound(generator), multiple(generator, count));
    }
    if (kind >= 50) {
        constrain(writer, left, right, upper_bound(generator), multiple(generator, count + 1));
    }
}

// Leaves alone a pair that is compared already: two bounds at random mostly contradict each other.
static void add_constraint(ClauseWriter *writer) {
    Generator *generator = writer->generator;
    const Flavour *flavour = generator->flavour;
    uint32_t first = random_below(generator, writer->time_count);
    uint32_t second = first;
    if (writer->time_count > 1 && random_chance(generator, flavour->difference_percent)) {
        second = (first + 1 + random_below(generator, writer->time_count - 1)) % writer->time_count;
    }
    if (writer->is_compared[first][second]) {
        return;
    }
    writer->is_compared[first][second] = writer->is_compared[second][first] = true;
    int count = (int)random_below(generator, widen(generator, 3));
    count -= random_chance(generator, first == second ? flavour->future_percent : 35) ? 2 : 0;
    constrain_near(writer, first == second ? "now" : writer->times[first], writer->times[second],
                   count);
}

// Most `critical` patterns need some time to pass, or few theories would get past their start.
static void add_deadline(ClauseWriter *writer) {
    Generator *generator = writer->generator;
    const char *time = writer->times[random_below(generator, writer->time_count)];
    Relation relation = random_chance(generator, 15) ? RELATION_EQUAL : lower_bound(generator);
    int count = (int)random_below(generator, widen(generator, 3));
    count += relation != RELATION_GREATER || random_chance(generator, 60);
    constrain(writer, "now", time, relation, multiple(generator, count));
}

static void choose_guard(ClauseWriter *writer) {
    static const uint32_t counts[][8] = {[CLAUSE_RULE] = {0, 1, 1, 1, 1, 1, 2, 2},
                                         [CLAUSE_GOAL] = {0, 1, 1, 1, 1, 2, 2, 3},
                                         [CLAUSE_CRITICAL] = {0, 0, 0, 0, 1, 1, 1, 2}};
    Generator *generator = writer->generator;
    const Draft *draft = writer->draft;
    if (draft->inequality) {
        add_to_guard(writer, draft->inequality);
    }
    if (!writer->time_count) {
        return;
    }
    uint32_t count = counts[writer->kind][random_below(generator, 8)];
    if (draft->uses_table) {
        constrain(writer, "now", writer->times[0], lower_bound(generator), "D(X, Y)");
        count /= 2;
    } else if (writer->kind == CLAUSE_CRITICAL &&
               (draft->is_initial || random_chance(generator, 60))) {
        add_deadline(writer);
    }
    for (uint32_t i = 0; i < count; i++) {
        add_constraint(writer);
    }
}

static void choose_stamps(ClauseWriter *writer) {
    Generator *generator = writer->generator;
    const Draft *draft = writer->draft;
    for (uint32_t i = 0; i < draft->premise_count; i++) {
        bool is_free = i || !(draft->uses_table || writer->kind == CLAUSE_CRITICAL);
        if (strcmp(draft->premises[i], "Clock") == 0 || (is_free && random_chance(generator, 6))) {
            writer->stamps[i] = "now";
        } else if (writer->time_count && random_chance(generator, 6)) {
            writer->stamps[i] = writer->times[random_below(generator, writer->time_count)];
        } else {
            writer->stamps[i] = arena_format(generator->arena, "T%u", writer->time_count);
            writer->times[writer->time_count++] = writer->stamps[i];
        }
    }
}

static const char *product_stamp(Generator *generator) {
    if (!random_chance(generator, generator->flavour->future_percent)) {
        return random_chance(generator, 50) ? "@now" : "";
    }
    return arena_format(generator->arena, "@(now + %s)", random_duration(generator, 1, 1));
}

static void write_right_side(const ClauseWriter *writer, Text *text) {
    const Draft *draft = writer->draft;
    const char *separator = "";
    text_format(text, " -> %s", draft->exists);
    for (uint32_t i = 0; i < draft->premise_count; i++) {
        if (draft->is_kept[i]) {
            text_format(text, "%s%s@%s", separator, draft->premises[i], writer->stamps[i]);
            separator = ", ";
        }
    }
    for (uint32_t i = 0; i < draft->product_count; i++) {
        text_format(text, "%s%s%s", separator, draft->products[i],
                    product_stamp(writer->generator));
        separator = ", ";
    }
}

const char *random_clause(Generator *generator, const Draft *draft, ClauseKind kind) {
    ClauseWriter writer = {
        .generator = generator, .draft = draft, .kind = kind, .guard.arena = generator->arena};
    choose_stamps(&writer);
    choose_guard(&writer);
    Text text = {.arena = generator->arena};
    for (uint32_t i = 0; i < draft->premise_count; i++) {
        text_format(&text, "%s%s@%s", i ? ", " : "", draft->premises[i], writer.stamps[i]);
    }
    text_add(&text, text_string(&writer.guard));
    if (kind == CLAUSE_RULE) {
        write_right_side(&writer, &text);
    }
    return text_string(&text);
}
