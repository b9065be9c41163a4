#include "analysis/probability/decision.h"

#include "analysis/probability/mean.h"
#include "analysis/probability/tail.h"

static void check_rounds(uint32_t rounds, uint32_t most) {
    if (rounds > most) {
        arena_raise(CIRCA_BAD_INPUT,
                    "with these numbers the exact answer is within reach for up to %u rounds, not "
                    "%u: use fewer rounds, or fewer digits in the window, bound and distance",
                    most, rounds);
    }
}

mpq_srcptr acceptance(Arena *arena, const Measurement *measurement, const Decision *decision,
                      Watch *watch) {
    if (decision_is_mean(decision)) {
        check_rounds(decision->rounds, mean_most_rounds(arena, measurement, decision));
        return mean_acceptance(arena, measurement, decision, MEAN_CHEAPEST, watch);
    }
    mpq_srcptr pass = measurement_distribution(arena, measurement, decision->bound);
    check_rounds(decision->rounds, tail_most_rounds(pass));
    return tail_probability(arena, pass, decision->rounds, decision->need, watch);
}
