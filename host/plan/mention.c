#include "plan/mention.h"

#include "plan/fact.h"

uint32_t mention_texts(Arena *arena, const Theory *theory, const Event *event, bool of_effects,
                       const char **texts) {
    const Clause *clause = event->clause;
    if (!clause->mention_count) {
        return 0;
    }
    Term *terms = ARENA_NEW(arena, Term, clause->variable_count);
    for (uint32_t i = 0; i < clause->premise_count; i++) {
        term_match(theory, clause, clause->premises[i].fact, event->premises[i]->fact, terms);
    }
    for (uint32_t i = 0; i < clause->product_count; i++) {
        term_match(theory, clause, clause->products[i].fact, event->products[i]->fact, terms);
    }
    uint32_t count = 0;
    for (const Mention *mention = clause->mentions;
         mention < clause->mentions + clause->mention_count; mention++) {
        if (mention->is_effect != of_effects) {
            continue;
        }
        const char *text =
            term_text(arena, theory, clause, term_instantiate(arena, mention->fact, terms));
        if (mention->via.length) {
            text = arena_format(
                arena, "%s via %s", text,
                term_text(arena, theory, clause, term_instantiate(arena, mention->via, terms)));
        }
        texts[count++] = text;
    }
    return count;
}
