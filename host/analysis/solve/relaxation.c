// Keep a run's steps and their times after the start, but give it the anchor's delays and initial
// timestamps. Each constraint then sees a difference that is off by a bounded amount, and its own
// constant is off too. A guard gets the benefit of both doubts, and a critical pattern of neither.
#include "analysis/solve/relaxation.h"

#include "plan/window.h"

// How far a number is from its value at the anchor: share * lead + rest, where the share goes from
// 0 at the anchor to 1 at the far end. Affine numbers have a lead only, so that they can cancel.
typedef struct {
    Interval lead, rest;
} Movement;

typedef struct {
    Arena *arena;
    const Family *family;
    const Range *box;
    mpq_srcptr near, far;   // the time constants at the anchor, and at the other end
    bool has_near, has_far; // whether those ends belong to the interval
    Interval zero;
    Movement *constants, *predicates;
    Theory *theory;
    uint32_t *origins;
} Relaxer;

static End end_of_shares(const Relaxer *relaxer, mpq_srcptr lead, int outward) {
    if (mpq_sgn(lead) == outward) {
        return (End){lead, relaxer->has_far};
    }
    return (End){relaxer->zero.low.value, relaxer->has_near || !mpq_sgn(lead)};
}

// Holds share * lead for every share.
static Interval shares_of(const Relaxer *relaxer, Interval lead) {
    return (Interval){end_of_shares(relaxer, lead.low.value, -1),
                      end_of_shares(relaxer, lead.high.value, 1)};
}

static Movement subtract(Arena *arena, Movement left, Movement right) {
    return (Movement){interval_add(arena, left.lead, interval_negate(arena, right.lead)),
                      interval_add(arena, left.rest, interval_negate(arena, right.rest))};
}

// Gives false if the constant has no known bounds.
static bool find_movement(Relaxer *relaxer, uint32_t constant) {
    Arena *arena = relaxer->arena;
    mpq_srcptr near = &relaxer->near[constant];
    mpq_srcptr lead = number_of(arena, mpq_sub, &relaxer->far[constant], near);
    Movement *movement = &relaxer->constants[constant];
    *movement = (Movement){interval_closed(lead, lead), relaxer->zero};
    if (relaxer->family->lines[constant].slope) {
        return true;
    }
    bool is_monotone = false;
    Range range = monotony_constant_range(arena, relaxer->family->theory, relaxer->box, constant,
                                          &is_monotone);
    if (!range.low) {
        return false;
    }
    // A monotone quotient of polynomials is constant, or takes its extremes only at the ends.
    movement->rest = is_monotone ? shares_of(relaxer, movement->lead)
                                 : interval_closed(number_of(arena, mpq_sub, range.low, near),
                                                   number_of(arena, mpq_sub, range.high, near));
    movement->lead = relaxer->zero;
    return true;
}

static Movement movement_of_facts(const Relaxer *relaxer, StampSources sources) {
    Movement all = {relaxer->zero, relaxer->zero};
    for (uint32_t i = 0; i < sources.count; i++) {
        Movement one = relaxer->constants[sources.items[i].constant];
        if (sources.items[i].is_initial) {
            one = subtract(relaxer->arena, one, relaxer->constants[relaxer->theory->start]);
        }
        all = i ? (Movement){interval_hull(all.lead, one.lead), interval_hull(all.rest, one.rest)}
                : one;
    }
    return all;
}

static Movement movement_of_side(const Relaxer *relaxer, const Clause *clause, uint32_t side) {
    return side == TIME_NOW ? (Movement){relaxer->zero, relaxer->zero}
                            : relaxer->predicates[clause->premises[side].fact.nodes[0].index];
}

// What the constraint's constant is worth against the anchor's timestamps, less its value there.
static Interval doubt_of(const Relaxer *relaxer, const Clause *clause, Constraint constraint) {
    Arena *arena = relaxer->arena;
    Movement difference = subtract(arena, movement_of_side(relaxer, clause, constraint.left),
                                   movement_of_side(relaxer, clause, constraint.right));
    Movement total = subtract(arena, relaxer->constants[constraint.constant], difference);
    return interval_add(arena, shares_of(relaxer, total.lead), total.rest);
}

// Appends an inequality. Its constant still has the anchor's value.
static void add_bound(Relaxer *relaxer, Clause *clause, Constraint bound, Interval doubt) {
    bool is_upper = bound.relation < RELATION_EQUAL;
    bool is_critical = clause->kind == CLAUSE_CRITICAL;
    End end = is_upper != is_critical ? doubt.high : doubt.low;
    bool is_strict = end.is_closed ? !relation_holds(bound.relation, 0) : !is_critical;
    Relation relation = is_strict ? RELATION_LESS : RELATION_AT_MOST;
    bound.relation = is_upper ? relation : relation_mirror(relation);
    bound.is_implied = false;
    mpq_ptr value = &relaxer->theory->timing.constants[bound.constant];
    mpq_add(value, value, end.value);
    clause->constraints[clause->constraint_count++] = bound;
}

static void add_constraint(Relaxer *relaxer, Clause *clause, Constraint constraint) {
    Interval doubt = doubt_of(relaxer, clause, constraint);
    if (!mpq_sgn(doubt.low.value) && !mpq_sgn(doubt.high.value)) {
        clause->constraints[clause->constraint_count++] = constraint;
        return;
    }
    if (constraint.relation == RELATION_EQUAL) {
        Theory *theory = relaxer->theory;
        Constraint lower = constraint;
        lower.relation = RELATION_AT_LEAST;
        lower.constant = theory->constant_count++;
        theory->constants[lower.constant] = theory->constants[constraint.constant];
        relaxer->origins[lower.constant] = constraint.constant;
        mpq_set(&theory->timing.constants[lower.constant], &relaxer->near[constraint.constant]);
        add_bound(relaxer, clause, lower, doubt);
        constraint.relation = RELATION_AT_MOST;
    }
    add_bound(relaxer, clause, constraint, doubt);
}

// Copies the theory at the anchor, with room to split every equality.
static void copy_theory(Relaxer *relaxer) {
    Arena *arena = relaxer->arena;
    const Theory *original = relaxer->family->theory;
    size_t room = 2 * (size_t)original->constant_count;
    Theory *theory = relaxer->theory = arena_copy(arena, original, 1, sizeof *theory);
    theory->clauses = arena_copy(arena, original->clauses, original->clause_count, sizeof(Clause));
    theory->constants = ARENA_NEW(arena, TimeConstant, room);
    theory->timing.constants = arena_rationals(arena, room);
    relaxer->origins = ARENA_NEW(arena, uint32_t, room);
    for (uint32_t i = 0; i < original->constant_count; i++) {
        theory->constants[i] = original->constants[i];
        mpq_set(&theory->timing.constants[i], &relaxer->near[i]);
        relaxer->origins[i] = i;
    }
}

static Relaxation relax(Relaxer *relaxer) {
    Arena *arena = relaxer->arena;
    const Family *family = relaxer->family;
    const Theory *original = family->theory;
    relaxer->constants = ARENA_NEW(arena, Movement, original->constant_count);
    for (uint32_t i = 0; i < original->constant_count; i++) {
        if (!find_movement(relaxer, i)) {
            return (Relaxation){0};
        }
    }
    copy_theory(relaxer);
    relaxer->predicates = ARENA_NEW(arena, Movement, original->symbol_count);
    for (uint32_t i = 0; i < original->symbol_count; i++) {
        relaxer->predicates[i] = movement_of_facts(relaxer, family->sources[i]);
    }
    for (uint32_t i = 0; i < original->clause_count; i++) {
        const Clause *before = &original->clauses[i];
        Clause *clause = &relaxer->theory->clauses[i];
        if (!family_uses(family, before)) {
            continue;
        }
        clause->constraints = ARENA_NEW(arena, Constraint, 2 * (size_t)before->constraint_count);
        clause->constraint_count = 0;
        for (uint32_t j = 0; j < before->constraint_count; j++) {
            add_constraint(relaxer, clause, before->constraints[j]);
        }
    }
    return (Relaxation){relaxer->theory, relaxer->origins};
}

static Relaxer relaxer_create(Arena *arena, const Family *family, Interval interval,
                              bool anchors_high) {
    End near = anchors_high ? interval.high : interval.low;
    End far = anchors_high ? interval.low : interval.high;
    mpq_srcptr zero = arena_rationals(arena, 1);
    return (Relaxer){.arena = arena,
                     .family = family,
                     .box = family_box(arena, family, interval),
                     .near = family_at(arena, family, near.value)->timing.constants,
                     .far = family_at(arena, family, far.value)->timing.constants,
                     .has_near = near.is_closed,
                     .has_far = far.is_closed,
                     .zero = interval_closed(zero, zero)};
}

Relaxation relaxation_create(Arena *arena, const Family *family, Interval interval,
                             bool anchors_high) {
    Relaxer relaxer = relaxer_create(arena, family, interval, anchors_high);
    return relax(&relaxer);
}

// The positive near / far of the constants that move, if most of them agree; else any, or NULL.
static mpq_srcptr usual_ratio(const Relaxer *relaxer) {
    mpq_srcptr leader = NULL;
    uint32_t votes = 0;
    for (uint32_t i = 0; i < relaxer->family->theory->constant_count; i++) {
        mpq_srcptr near = &relaxer->near[i];
        mpq_srcptr far = &relaxer->far[i];
        if (mpq_sgn(near) * mpq_sgn(far) > 0 && !mpq_equal(near, far)) {
            mpq_srcptr ratio = number_of(relaxer->arena, mpq_div, near, far);
            leader = votes ? leader : ratio;
            votes = mpq_equal(leader, ratio) ? votes + 1 : votes - 1;
        }
    }
    return leader;
}

static bool are_zero(mpq_srcptr numbers, uint32_t count) {
    while (count && !mpq_sgn(&numbers[count - 1])) {
        count--;
    }
    return !count;
}

// Multiplying all constants by one positive number changes no verdict in dense time. Each member is
// such a multiple of one point between `near` and `ratio * far`.
Relaxation relaxation_rescaled(Arena *arena, const Family *family, Interval interval) {
    if (family->time != CIRCA_TIME_DENSE || !family->is_affine) {
        return (Relaxation){0};
    }
    uint32_t count = family->theory->constant_count;
    Relaxer relaxer = relaxer_create(arena, family, interval, false);
    if (!relaxer.has_near && are_zero(relaxer.near, count)) {
        relaxer.near = relaxer.far;
        return relax(&relaxer);
    }
    mpq_srcptr ratio = usual_ratio(&relaxer);
    if (!ratio) {
        return (Relaxation){0};
    }
    mpq_ptr far = arena_rationals(arena, count);
    for (uint32_t i = 0; i < count; i++) {
        mpq_mul(&far[i], &relaxer.far[i], ratio);
    }
    relaxer.far = far;
    return relax(&relaxer);
}
