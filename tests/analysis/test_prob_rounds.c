// Repeated rounds and designs, against the plain formulas.
#include "analysis/prob_cases.h"

#include "analysis/probability/design.h"
#include "analysis/probability/mean.h"
#include "analysis/probability/tail.h"

#include <math.h>

static void multiply_by_power(mpq_ptr product, mpq_srcptr base, uint32_t exponent) {
    for (uint32_t i = 0; i < exponent; i++) {
        mpq_mul(product, product, base);
    }
}

static mpq_ptr binomial_term(Arena *arena, mpq_srcptr chance, uint32_t trials, uint32_t successes) {
    mpq_ptr term = arena_rationals(arena, 2);
    rational_complement(term + 1, chance);
    mpz_bin_uiui(mpq_numref(term), trials, successes);
    multiply_by_power(term, chance, successes);
    multiply_by_power(term, term + 1, trials - successes);
    return term;
}

static mpq_ptr plain_tail(Arena *arena, mpq_srcptr pass, uint32_t rounds, uint32_t need) {
    mpq_ptr sum = arena_rationals(arena, 1);
    for (uint32_t k = need; k <= rounds; k++) {
        mpq_add(sum, sum, binomial_term(arena, pass, rounds, k));
    }
    return sum;
}

static mpq_srcptr plain_mean(Arena *arena, const Measurement *m, const Decision *decision) {
    uint32_t n = 2 * decision->rounds;
    mpq_srcptr rounds = rational_of(arena, decision->rounds, 1);
    mpq_ptr sum = arena_rationals(arena, 1);
    mpq_ptr x = arena_rationals(arena, 1);
    for (uint32_t j = 0; j <= decision->rounds; j++) {
        for (uint32_t k = 0; k <= n; k++) {
            mpq_sub(x, decision->bound, m->base);
            mpq_mul(x, x, rounds);
            mpq_sub(x, x, rational_of(arena, j, 1));
            mpq_div(x, x, m->window);
            mpq_add(x, x, rational_of(arena, (long)decision->rounds - k, 1));
            mpq_ptr term = binomial_term(arena, m->carry, decision->rounds, j);
            mpq_ptr factor = rational_of(arena, mpq_sgn(x) <= 0 ? 0 : k % 2 ? -1 : 1, 1);
            mpz_bin_uiui(mpq_denref(factor), n, k);
            mpz_mul(mpq_numref(factor), mpq_numref(factor), mpq_denref(factor));
            mpz_fac_ui(mpq_denref(factor), n);
            mpq_canonicalize(factor);
            mpq_mul(term, term, factor);
            multiply_by_power(term, x, n);
            mpq_add(sum, sum, term);
        }
    }
    return sum;
}

static const char *const passes[] = {"0", "1/10", "1/4", "1/2", "2/3", "7/8", "1"};
static const char *const windows[] = {"1/2", "1", "3/10", "5/7"};
static const char *const bounds[] = {"2", "3.6", "4", "4.25", "13/3", "4.9", "5.3", "7"};
static const char *const round_trips[] = {"4", "4.6", "4.75", "4.95"};

static void thresholds_follow_the_binomial_distribution(void **state) {
    Arena *arena = *state;
    Watch watch = watch_start(0, NULL, NULL);
    for (size_t i = 0; i < LENGTH(passes); i++) {
        mpq_srcptr pass = number(arena, passes[i]);
        for (uint32_t rounds = 1; rounds <= 9; rounds++) {
            for (uint32_t need = 1; need <= rounds; need++) {
                assert_same(arena, tail_probability(arena, pass, rounds, need, &watch),
                            plain_tail(arena, pass, rounds, need));
            }
        }
    }
}

static void check_mean(Arena *arena, Measurement m, Decision decision) {
    Watch watch = watch_start(0, NULL, NULL);
    mpq_srcptr exact = mean_acceptance(arena, &m, &decision, MEAN_BY_CARRIES, &watch);
    assert_same(arena, mean_acceptance(arena, &m, &decision, MEAN_BY_OFFSETS, &watch), exact);
    if (decision.rounds == 1) {
        assert_same(arena, exact, measurement_distribution(arena, &m, decision.bound));
    }
    if (decision.rounds <= 5) {
        assert_same(arena, exact, plain_mean(arena, &m, &decision));
    }
    assert_true(fabs(acceptance_sketch(arena, &m, &decision) - mpq_get_d(exact)) < 1e-4);
    decision.need = (decision.rounds + 1) / 2;
    exact = accept_exactly(arena, m, decision);
    assert_true(fabs(acceptance_sketch(arena, &m, &decision) - mpq_get_d(exact)) < 1e-4);
}

static void both_sums_for_the_mean_and_the_sketch_agree(void **state) {
    const uint32_t rounds[] = {1, 2, 5, 8, 9, 40};
    for (size_t w = 0; w < LENGTH(windows); w++) {
        for (size_t i = 0; i < LENGTH(bounds) * LENGTH(round_trips); i++) {
            Arena *arena = arena_child(*state);
            Measurement m =
                measure(arena, windows[w], number(arena, round_trips[i / LENGTH(bounds)]));
            for (size_t r = 0; r < LENGTH(rounds); r++) {
                check_mean(arena, m,
                           (Decision){number(arena, bounds[i % LENGTH(bounds)]), rounds[r], 0});
            }
            arena_destroy(arena);
        }
    }
}

// Measurements that are symmetric about the bound, with one hump and with two.
static void a_thousand_rounds_are_exact(void **state) {
    Arena *arena = *state;
    mpq_srcptr half = number(arena, "1/2");
    Measurement one = measure(arena, "1/2", number(arena, "4.5"));
    Measurement two = measure(arena, "1/2", number(arena, "4.75"));
    assert_same(arena, accept_exactly(arena, one, (Decision){number(arena, "4"), 1000, 0}), half);
    assert_same(arena, accept_exactly(arena, two, (Decision){number(arena, "4.5"), 1000, 0}), half);
    assert_same(arena, accept_exactly(arena, one, (Decision){number(arena, "4"), 1001, 501}), half);
}

static Design design_for(Arena *arena, const char *honest, const char *attacker,
                         const char *false_reject, const char *false_accept) {
    Watch watch = watch_start(0, NULL, NULL);
    Requirement requirement = {number(arena, honest), number(arena, attacker),
                               number(arena, false_reject), number(arena, false_accept)};
    return design_find(arena, &requirement, &watch);
}

// How many thresholds serve with this many rounds, and the last of them.
static uint32_t count_thresholds(Arena *parent, const char *honest, const char *attacker,
                                 const char *false_reject, const char *false_accept,
                                 uint32_t rounds, uint32_t *need) {
    Arena *arena = arena_child(parent);
    mpq_ptr rejected = rational_of(arena, 1, 1);
    mpq_ptr accepted = arena_rationals(arena, 1);
    uint32_t count = 0;
    for (uint32_t k = rounds; k >= 1; k--) {
        mpq_sub(rejected, rejected, binomial_term(arena, number(arena, honest), rounds, k));
        mpq_add(accepted, accepted, binomial_term(arena, number(arena, attacker), rounds, k));
        if (mpq_cmp(rejected, number(arena, false_reject)) <= 0 &&
            mpq_cmp(accepted, number(arena, false_accept)) <= 0) {
            count++;
            *need = k;
        }
    }
    arena_destroy(arena);
    return count;
}

static void a_design_has_the_fewest_rounds_though_more_may_not_serve(void **state) {
    Arena *arena = *state;
    const char *rates[][2] = {{"1/4", "1/4"}, {"1/8", "1/16"}, {"0.2", "0.02"}};
    size_t gaps = 0;
    for (size_t i = 0; i < LENGTH(passes) * LENGTH(passes) * LENGTH(rates); i++) {
        size_t a = i % LENGTH(passes);
        size_t h = i / LENGTH(passes) % LENGTH(passes);
        const char **rate = rates[i / LENGTH(passes) / LENGTH(passes)];
        Design design = design_for(arena, passes[h], passes[a], rate[0], rate[1]);
        assert_int_equal(design.outcome, h > a ? CIRCA_DESIGN_FOUND : CIRCA_DESIGN_IMPOSSIBLE);
        uint32_t need = 0;
        for (uint32_t rounds = 1; rounds <= design.rounds; rounds++) {
            assert_int_equal(
                count_thresholds(arena, passes[h], passes[a], rate[0], rate[1], rounds, &need),
                rounds == design.rounds);
        }
        assert_int_equal(need, design.need);
        gaps += h > a && !count_thresholds(arena, passes[h], passes[a], rate[0], rate[1],
                                           design.rounds + 1, &need);
    }
    assert_true(gaps > 0);
}

static void rates_of_zero_need_certainty(void **state) {
    Arena *arena = *state;
    assert_int_equal(design_for(arena, "1", "1/2", "0", "0").outcome, CIRCA_DESIGN_IMPOSSIBLE);
    assert_int_equal(design_for(arena, "1/2", "0", "0", "0").outcome, CIRCA_DESIGN_IMPOSSIBLE);
    assert_int_equal(design_for(arena, "1", "0", "0", "0").rounds, 1);
    Design sure_honest = design_for(arena, "1", "1/2", "0", "1/1048576");
    assert_int_equal(sure_honest.rounds, 20);
    assert_int_equal(sure_honest.need, 20);
    Design hopeless_attacker = design_for(arena, "1/2", "0", "1/1024", "0");
    assert_int_equal(hopeless_attacker.rounds, 10);
    assert_int_equal(hopeless_attacker.need, 1);
}

static void too_many_rounds_are_unknown_and_not_impossible(void **state) {
    Design design = design_for(*state, "1/2", "0.499", "0.01", "0.01");
    assert_int_equal(design.outcome, CIRCA_DESIGN_UNKNOWN);
    assert_int_equal(design.rounds, MOST_ROUNDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(thresholds_follow_the_binomial_distribution),
        ARENA_TEST(both_sums_for_the_mean_and_the_sketch_agree),
        ARENA_TEST(a_thousand_rounds_are_exact),
        ARENA_TEST(a_design_has_the_fewest_rounds_though_more_may_not_serve),
        ARENA_TEST(rates_of_zero_need_certainty),
        ARENA_TEST(too_many_rounds_are_unknown_and_not_impossible)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
