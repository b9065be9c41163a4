#include "analysis/solve/plateau.h"

#include "plan/window.h"

// Where the line stays between the same two whole numbers as at `value`.
static Interval step_of(Arena *arena, Line line, mpq_srcptr value) {
    mpq_ptr height = number_of(arena, mpq_mul, line.slope, value);
    mpq_add(height, height, line.intercept);
    if (mpz_cmp_ui(mpq_denref(height), 1) == 0) {
        return interval_closed(value, value);
    }
    whole_above(height, height, false);
    End ends[2];
    for (int i = 0; i < 2; i++) {
        mpq_ptr end = number_of(arena, mpq_sub, height, line.intercept);
        mpq_div(end, end, line.slope);
        ends[i] = (End){end, false};
        mpz_sub_ui(mpq_numref(height), mpq_numref(height), 1);
    }
    return mpq_sgn(line.slope) > 0 ? (Interval){ends[1], ends[0]} : (Interval){ends[0], ends[1]};
}

static Interval narrow(Arena *arena, Line constant, StampSources left, StampSources right,
                       mpq_srcptr value, Interval plateau) {
    for (uint32_t i = 0; i < left.count; i++) {
        for (uint32_t j = 0; j < right.count; j++) {
            Line gap = line_subtract(arena, left.items[i].offset, right.items[j].offset);
            if (!mpq_equal(constant.slope, gap.slope)) {
                plateau = interval_meet(plateau,
                                        step_of(arena, line_subtract(arena, constant, gap), value));
            }
        }
    }
    return plateau;
}

static StampSources sources_of(const Family *family, const Clause *clause, uint32_t side,
                               StampSource *now) {
    return side == TIME_NOW ? (StampSources){now, 1}
                            : family->sources[clause->premises[side].fact.nodes[0].index];
}

Interval plateau_around(Arena *arena, const Family *family, mpq_srcptr value) {
    if (!family_has_plateaus(family)) {
        return interval_closed(value, value);
    }
    const Theory *theory = family->theory;
    mpq_ptr numbers = arena_rationals(arena, 3);
    StampSource now = {.offset = {&numbers[2], &numbers[2]}};
    Interval plateau = family->range;
    for (uint32_t i = 0; i < theory->clause_count && !interval_is_point(plateau); i++) {
        const Clause *clause = &theory->clauses[i];
        for (uint32_t j = 0; family_uses(family, clause) && j < clause->constraint_count; j++) {
            Constraint constraint = clause->constraints[j];
            Arena *scratch = arena_child(arena);
            plateau = narrow(scratch, family->lines[constraint.constant],
                             sources_of(family, clause, constraint.left, &now),
                             sources_of(family, clause, constraint.right, &now), value, plateau);
            mpq_set(&numbers[0], plateau.low.value);
            mpq_set(&numbers[1], plateau.high.value);
            plateau.low.value = &numbers[0];
            plateau.high.value = &numbers[1];
            arena_destroy(scratch);
        }
    }
    return plateau;
}
