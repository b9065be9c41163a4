#include "support/random_theory.h"

#include "support/naive.h"
#include "support/random_draft.h"
#include "support/theories.h"

#include <inttypes.h>
#include <stdlib.h>

enum { GOAL_COUNT = 6, CANDIDATE_COUNT = 24, PROBED_STATES = 300, MOST_ATTEMPTS = 4 };

typedef struct {
    Generator generator;
    Text text;
    bool
        has_begun; // a fact that no rule touches, so that clauses can read the time since the start
    bool has_clock;
    uint32_t stagger_percent; // how often an initial fact has a timestamp of its own
    const char *start;
    uint32_t group_count;
} TheoryWriter;

static const char *choose_unit(Generator *generator) {
    static const char *const units[] = {"", "", "", "", "", "", "/2", "/2", " * 2", " * 3/2", "/3"};
    return units[random_below(generator, sizeof units / sizeof *units)];
}

static const char *initial_stamp(TheoryWriter *writer) {
    static const char *const fractions[] = {"", "", "", " + 1/2", " + 0.3", " + 0.6"};
    Generator *generator = &writer->generator;
    if (!random_chance(generator, writer->stagger_percent)) {
        return writer->start;
    }
    const char *whole = random_duration(generator, 0, random_chance(generator, 15) ? 6 : 1);
    return arena_format(generator->arena, "(%s%s)", whole, fractions[random_below(generator, 6)]);
}

// Each group of initial facts gets names of its own.
static void write_renamed(TheoryWriter *writer, const char *text) {
    for (; *text; text++) {
        text_append(&writer->text, text, 1);
        if (*text == 'J' || *text == 'K' || *text == 'M' || *text == 'N') {
            text_format(&writer->text, "%u", writer->group_count);
        }
    }
}

static void write_group(TheoryWriter *writer, const char *const *shapes) {
    Draft draft = random_draft(&writer->generator, shapes, true);
    text_add(&writer->text, "init ");
    write_renamed(writer, draft.exists);
    for (uint32_t i = 0; i < draft.product_count; i++) {
        text_add(&writer->text, i ? ", " : "");
        write_renamed(writer, draft.products[i]);
        text_format(&writer->text, "@%s", initial_stamp(writer));
    }
    text_add(&writer->text, "\n");
    writer->group_count++;
}

static void write_declarations(TheoryWriter *writer) {
    Generator *generator = &writer->generator;
    const Flavour *flavour = generator->flavour;
    if (generator->options.parameters != RANDOM_NO_PARAMETERS) {
        text_add(&writer->text, "param p = 1\nparam q = 1\n");
    }
    if (flavour->declarations) {
        text_format(&writer->text, "%s\n", flavour->declarations);
    }
    if (flavour->has_table) {
        text_format(&writer->text, "table D { (a, b) = %s", random_duration(generator, 1, 1));
        text_format(&writer->text, ", (b, a) = %s", random_duration(generator, 1, 2));
        text_format(&writer->text, ", (a, a) = %s }\n", random_duration(generator, 0, 1));
    }
    if (flavour->most_slots) {
        text_format(&writer->text, "slots %u\n",
                    random_below(generator, flavour->most_slots + 1) + generator->options.is_large);
    }
}

static void write_initial(TheoryWriter *writer) {
    static const char *const starts[] = {"0", "0", "0", "0", "0", "1", "0.5", "1.3"};
    Generator *generator = &writer->generator;
    const Flavour *flavour = generator->flavour;
    writer->start = starts[random_below(generator, sizeof starts / sizeof *starts)];
    writer->stagger_percent = random_chance(generator, 35) ? 40 : 0;
    if (random_chance(generator, 10)) {
        // Facts that are older than every constant from the start.
        writer->start = "20";
        writer->stagger_percent = 85;
    }
    text_format(&writer->text, "init Time@%s", writer->start);
    if (writer->has_begun) {
        text_format(&writer->text, ", Begun@%s", writer->start);
    }
    if (writer->has_clock) {
        text_format(&writer->text, ", Clock@%s", writer->start);
    }
    text_add(&writer->text, "\n");
    write_group(writer, flavour->initial);
    uint32_t copies = flavour->copies + (generator->options.is_large ? 1 : 0);
    for (uint32_t i = 0; i < copies; i++) {
        write_group(writer, flavour->copied);
    }
}

static void write_clock(TheoryWriter *writer) {
    Generator *generator = &writer->generator;
    const char *period = random_duration(generator, 1, 0);
    text_format(&writer->text, "rule tick: Clock@T | now = T + %s -> Clock@now\n", period);
    if (random_chance(generator, 50)) {
        text_format(&writer->text, "critical stopped: Clock@T | now > T + %s\n", period);
    }
}

static void add_kept_premise(Draft *draft, const char *fact) {
    draft->is_kept[draft->premise_count] = true;
    draft->premises[draft->premise_count++] = fact;
}

static void write_clause(TheoryWriter *writer, Draft draft, ClauseKind kind, uint32_t number) {
    static const char *const heads[] = {
        [CLAUSE_RULE] = "rule r", [CLAUSE_GOAL] = "goal g", [CLAUSE_CRITICAL] = "critical c"};
    Generator *generator = &writer->generator;
    if (writer->has_begun && random_chance(generator, kind == CLAUSE_GOAL ? 50 : 20)) {
        add_kept_premise(&draft, "Begun");
    }
    if (writer->has_clock && kind != CLAUSE_CRITICAL && random_chance(generator, 35)) {
        add_kept_premise(&draft, "Clock");
    }
    text_format(&writer->text, "%s%u: %s\n", heads[kind], number,
                random_clause(generator, &draft, kind));
}

// Finds out which of the drafts' facts a short exploration brings together, whatever their times.
static const bool *probe(const TheoryWriter *writer, const Draft *drafts) {
    Text text = {.arena = writer->generator.arena};
    text_add(&text, text_string(&writer->text));
    for (uint32_t i = 0; i < CANDIDATE_COUNT; i++) {
        text_format(&text, "goal g%u:", i);
        for (uint32_t j = 0; j < drafts[i].premise_count; j++) {
            text_format(&text, "%s %s", j ? "," : "", drafts[i].premises[j]);
        }
        text_add(&text, "\n");
    }
    const Theory *theory = theory_from_text(text.arena, text_string(&text), NULL);
    NaiveOptions options = {.time = CIRCA_TIME_DENSE, .most_states = PROBED_STATES};
    return naive_explore(text.arena, theory, options).reached;
}

// Most patterns are on facts that the rules do bring together, so that their guards decide.
// Gives whether there were enough of those to choose from.
static bool write_patterns(TheoryWriter *writer, ClauseKind kind, uint32_t count) {
    Generator *generator = &writer->generator;
    Draft drafts[CANDIDATE_COUNT];
    for (uint32_t i = 0; i < CANDIDATE_COUNT; i++) {
        drafts[i] = random_draft(generator, generator->flavour->patterns, false);
    }
    const bool *is_reached = probe(writer, drafts);
    uint32_t good[CANDIDATE_COUNT];
    uint32_t good_count = 0;
    for (uint32_t i = 0; i < CANDIDATE_COUNT; i++) {
        if (is_reached[i] && (kind == CLAUSE_CRITICAL || !drafts[i].is_initial)) {
            good[good_count++] = i;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t chosen = good_count && random_chance(generator, 80) ? good[i % good_count] : i;
        write_clause(writer, drafts[chosen], kind, i);
    }
    return good_count >= 3;
}

static void write_all_but_goals(TheoryWriter *writer, uint64_t seed) {
    Generator *generator = &writer->generator;
    generator->unit = choose_unit(generator);
    writer->has_begun = random_chance(generator, 30);
    writer->has_clock = random_chance(generator, generator->flavour->clock_percent);
    text_format(&writer->text, "# %s, seed %" PRIu64 "\n", generator->flavour->name, seed);
    write_declarations(writer);
    write_initial(writer);
    if (writer->has_clock) {
        write_clock(writer);
    }
    uint32_t rule_count = (generator->options.is_large ? 4 : 2) + random_below(generator, 4);
    for (uint32_t i = 0; i < rule_count; i++) {
        write_clause(writer, random_draft(generator, generator->flavour->rules, false), CLAUSE_RULE,
                     i);
    }
    uint32_t critical_count = random_below(generator, generator->flavour->most_criticals + 1);
    if (critical_count) {
        write_patterns(writer, CLAUSE_CRITICAL, critical_count);
    }
}

const char *random_theory(Arena *arena, uint64_t seed, RandomOptions options) {
    uint64_t state = seed;
    for (uint32_t attempt = 1;; attempt++) {
        TheoryWriter writer = {
            .generator = {.arena = arena,
                          .state = state,
                          .options = options,
                          .flavour = random_flavour(seed)},
            .text.arena = arena,
        };
        write_all_but_goals(&writer, seed);
        if (write_patterns(&writer, CLAUSE_GOAL, GOAL_COUNT) || attempt == MOST_ATTEMPTS) {
            return text_string(&writer.text);
        }
        state = writer.generator.state;
    }
}

RandomSeeds random_seeds(uint64_t first, uint32_t count) {
    const char *seed = getenv("CIRCA_TEST_SEED");
    const char *rounds = getenv("CIRCA_TEST_ROUNDS");
    return (RandomSeeds){.first = seed ? strtoull(seed, NULL, 10) : first,
                         .count = rounds ? (uint32_t)strtoul(rounds, NULL, 10) : count,
                         .is_usual = !seed && !rounds};
}
