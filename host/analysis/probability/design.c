#include "analysis/probability/design.h"

#include "analysis/probability/integers.h"
#include "analysis/probability/progress.h"
#include "analysis/probability/tail.h"

// In every other case the law of large numbers says that enough rounds will do.
static const char *why_impossible(const Requirement *requirement) {
    if (mpq_cmp(requirement->honest_pass, requirement->attacker_pass) <= 0) {
        return "the attacker passes a round at least as often as the honest prover";
    }
    if (mpq_sgn(requirement->false_accept) == 0 && mpq_sgn(requirement->attacker_pass) > 0) {
        return "the attacker may pass every round, so the false-accept rate is never 0";
    }
    if (mpq_sgn(requirement->false_reject) == 0 && mpq_cmp_ui(requirement->honest_pass, 1, 1) < 0) {
        return "the honest prover may fail every round, so the false-reject rate is never 0";
    }
    return NULL;
}

// If N rounds serve, N + 1 may not, so every N is tried in turn. For each, the best threshold is
// the lowest that keeps the attacker out, and one more round raises that by at most one.
Design design_find(Arena *arena, const Requirement *requirement, Watch *watch) {
    const char *reason = why_impossible(requirement);
    if (reason) {
        return (Design){.outcome = CIRCA_DESIGN_IMPOSSIBLE, .reason = reason};
    }
    mpq_ptr least_honest = arena_rationals(arena, 1);
    rational_complement(least_honest, requirement->false_reject);
    Tail honest = tail_start(arena, requirement->honest_pass, least_honest);
    Tail attacker = tail_start(arena, requirement->attacker_pass, requirement->false_accept);
    uint32_t most = tail_most_rounds(requirement->honest_pass);
    uint32_t most_for_attacker = tail_most_rounds(requirement->attacker_pass);
    most = most < most_for_attacker ? most : most_for_attacker;
    while (honest.rounds < most) {
        watch_share(watch, honest.rounds, most);
        tail_begin_round(&honest);
        tail_begin_round(&attacker);
        bool needs_one_more = tail_compare(&attacker) > 0;
        tail_end_round(&honest, needs_one_more);
        tail_end_round(&attacker, needs_one_more);
        if (tail_compare(&honest) >= 0) {
            return (Design){CIRCA_DESIGN_FOUND, honest.rounds, honest.need, NULL};
        }
    }
    reason = arena_format(arena, "enough rounds would do, but it takes more than %u", most);
    return (Design){.outcome = CIRCA_DESIGN_UNKNOWN, .rounds = most, .reason = reason};
}
