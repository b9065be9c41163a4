#include "plan/critical.h"

const Clause *critical_pattern(Arena *arena, const Theory *theory,
                               const Configuration *configuration, Stay stay, const Match **match) {
    for (uint32_t i = 0; i < theory->clause_count; i++) {
        const Clause *clause = &theory->clauses[i];
        if (clause->kind != CLAUSE_CRITICAL) {
            continue;
        }
        MatchQuery query = {
            .theory = theory, .clause = clause, .configuration = configuration, .stay = stay};
        *match = matcher_next(matcher_create(arena, query));
        if (*match) {
            return clause;
        }
    }
    return NULL;
}

const Clause *initial_critical_pattern(Arena *arena, const Theory *theory) {
    Arena *scratch = arena_child(arena);
    Occurrence *initial = initial_occurrences(scratch, theory);
    Configuration configuration = {0};
    for (uint32_t i = 0; i < theory->initial_count; i++) {
        configuration_add(scratch, &configuration, &initial[i]);
    }
    mpq_srcptr start = &theory->timing.constants[theory->start];
    const Match *match = NULL;
    const Clause *pattern = critical_pattern(scratch, theory, &configuration,
                                             (Stay){start, start, CIRCA_TIME_DENSE}, &match);
    arena_destroy(scratch);
    return pattern;
}
