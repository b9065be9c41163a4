// Acceptance in floating point.
#include "analysis/probability/decision.h"

#include <math.h>

// Up to here the alternating sum keeps enough digits, and from here on the expansion is close.
enum { MOST_UNIFORMS_TO_SUM = 16 };

// The chance that a sum of `count` uniform numbers on [-1/2, 1/2] is at most x.
static double uniforms_below(uint32_t count, double x) {
    if (x > 0) {
        return 1 - uniforms_below(count, -x);
    }
    double n = count;
    double from_least = x + n / 2;
    if (from_least <= 0) {
        return 0;
    }
    if (count > MOST_UNIFORMS_TO_SUM) {
        // The normal distribution, with Edgeworth's correction for the uniform's kurtosis.
        double z = x / sqrt(n / 12);
        return erfc(-z / M_SQRT2) / 2 +
               exp(-z * z / 2) / sqrt(2 * M_PI) * (z * z - 3) * z / (20 * n);
    }
    double sum = 0;
    double factor = 1 / tgamma(n + 1);
    for (uint32_t k = 0; k < from_least; k++) {
        sum += factor * pow(from_least - k, n);
        factor *= -(n - k) / (k + 1);
    }
    return sum;
}

// The chance of each number of successes, from 0 to `trials`.
static const double *binomial(Arena *arena, uint32_t trials, double chance) {
    double *weights = ARENA_NEW(arena, double, trials + 1);
    uint32_t mode = (uint32_t)lround(trials * chance);
    double total = weights[mode] = 1;
    const double negligible = 1e-12;
    for (uint32_t k = mode; k < trials && weights[k] > negligible; k++) {
        total += weights[k + 1] = weights[k] * (trials - k) / (k + 1) * chance / (1 - chance);
    }
    for (uint32_t k = mode; k > 0 && weights[k] > negligible; k--) {
        total += weights[k - 1] = weights[k] * k / (trials - k + 1) * (1 - chance) / chance;
    }
    for (uint32_t k = 0; k <= trials; k++) {
        weights[k] /= total;
    }
    return weights;
}

static double sketch_mean(Arena *arena, const Measurement *measurement, const Decision *decision) {
    mpq_ptr slack = arena_rationals(arena, 1);
    mpq_sub(slack, decision->bound, measurement->base);
    mpz_mul_ui(mpq_numref(slack), mpq_numref(slack), decision->rounds);
    mpq_canonicalize(slack);
    double room = mpq_get_d(slack);
    double window = mpq_get_d(measurement->window);
    const double *weights = binomial(arena, decision->rounds, mpq_get_d(measurement->carry));
    double sum = 0;
    for (uint32_t j = 0; j <= decision->rounds; j++) {
        if (weights[j] > 0) {
            sum += weights[j] * uniforms_below(2 * decision->rounds, (room - j) / window);
        }
    }
    return sum;
}

double acceptance_sketch(Arena *arena, const Measurement *measurement, const Decision *decision) {
    Arena *scratch = arena_child(arena);
    double sum = 0;
    if (decision_is_mean(decision) && mpq_sgn(measurement->window)) {
        sum = sketch_mean(scratch, measurement, decision);
    } else {
        double pass = mpq_get_d(measurement_distribution(scratch, measurement, decision->bound));
        const double *weights = binomial(scratch, decision->rounds, pass);
        for (uint32_t k = decision->need ? decision->need : 1; k <= decision->rounds; k++) {
            sum += weights[k];
        }
    }
    arena_destroy(scratch);
    return fmin(fmax(sum, 0), 1);
}
