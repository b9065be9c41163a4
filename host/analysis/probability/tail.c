#include "analysis/probability/tail.h"

#include "analysis/probability/decision.h"
#include "analysis/probability/integers.h"
#include "analysis/probability/progress.h"

enum { MOST_DENOMINATOR_BITS = 1 << 21 };

Tail tail_start(Arena *arena, mpq_srcptr pass, mpq_srcptr mark) {
    mpz_ptr fail = integer_create(arena);
    mpz_sub(fail, mpq_denref(pass), mpq_numref(pass));
    Tail tail = {.need = 1, .pass = mpq_numref(pass), .fail = fail, .whole = mpq_denref(pass)};
    tail.sum = integer_create(arena);
    tail.edge = integer_create(arena);
    tail.mark = integer_create(arena);
    mpz_set(tail.edge, mpq_denref(mark));
    mpz_set(tail.mark, mpq_numref(mark));
    return tail;
}

void tail_begin_round(Tail *tail) {
    tail->rounds++;
    mpz_mul(tail->sum, tail->sum, tail->whole);
    mpz_addmul(tail->sum, tail->edge, tail->pass);
    mpz_mul(tail->mark, tail->mark, tail->whole);
}

// C(n, k) = C(n - 1, k - 1) n / k = C(n - 1, k) n / (n - k)
void tail_end_round(Tail *tail, bool needs_one_more) {
    mpz_mul(tail->edge, tail->edge, needs_one_more ? tail->pass : tail->fail);
    mpz_mul_ui(tail->edge, tail->edge, tail->rounds);
    mpz_divexact_ui(tail->edge, tail->edge,
                    needs_one_more ? tail->need : tail->rounds + 1 - tail->need);
    if (needs_one_more) {
        mpz_sub(tail->sum, tail->sum, tail->edge);
        tail->need++;
    }
}

int tail_compare(const Tail *tail) {
    return mpz_cmp(tail->sum, tail->mark);
}

uint32_t tail_most_rounds(mpq_srcptr pass) {
    uint64_t most = MOST_DENOMINATOR_BITS / integer_bits(mpq_denref(pass));
    return most < MOST_ROUNDS ? (uint32_t)most : MOST_ROUNDS;
}

mpq_srcptr tail_probability(Arena *arena, mpq_srcptr pass, uint32_t rounds, uint32_t need,
                            Watch *watch) {
    mpq_ptr result = arena_rationals(arena, 1);
    if (need == rounds) {
        mpz_pow_ui(mpq_numref(result), mpq_numref(pass), rounds);
        mpz_pow_ui(mpq_denref(result), mpq_denref(pass), rounds);
        return result;
    }
    Tail tail = tail_start(arena, pass, rational_of(arena, 1, 1));
    while (tail.rounds < rounds) {
        watch_share(watch, tail.rounds, rounds);
        tail_begin_round(&tail);
        tail_end_round(&tail, tail.need < need);
    }
    mpq_set_num(result, tail.sum);
    mpq_set_den(result, tail.mark);
    mpq_canonicalize(result);
    return result;
}
