// Differences have a solution unless the bounds around some cycle add up to less than 0, or to 0
// with one of them strict. That sum is affine in the parameter, so each such cycle rules out a ray.
// An end of the interval moves past these rays until no cycle is left.
#include "analysis/solve/extent.h"

// A bound at an end of the interval; at an open end, an infinitesimal way inside. The members
// compare in this order.
typedef struct {
    mpq_ptr value, gain;
    int64_t strict_count;
} Weight;

typedef struct {
    uint32_t from, to;
    bool is_strict;
    Line bound;
    Weight weight;
} Arc;

typedef struct {
    Arc *arcs;
    uint32_t arc_count, time_count;
    Weight *distances;
    const Arc **parents;
    uint32_t *visitors;
    Weight trial;
} Network;

static Weight weight_create(Arena *arena) {
    mpq_ptr numbers = arena_rationals(arena, 2);
    return (Weight){&numbers[0], &numbers[1], 0};
}

static bool is_lighter(const Weight *a, const Weight *b) {
    int order = mpq_cmp(a->value, b->value);
    order = order ? order : mpq_cmp(a->gain, b->gain);
    return order ? order < 0 : a->strict_count > b->strict_count;
}

static bool follow_arc(Network *network, const Arc *arc) {
    Weight trial = network->trial;
    const Weight *from = &network->distances[arc->from];
    mpq_add(trial.value, from->value, arc->weight.value);
    mpq_add(trial.gain, from->gain, arc->weight.gain);
    trial.strict_count = from->strict_count + arc->is_strict;
    if (!is_lighter(&trial, &network->distances[arc->to])) {
        return false;
    }
    network->trial = network->distances[arc->to];
    network->distances[arc->to] = trial;
    network->parents[arc->to] = arc;
    return true;
}

// An arc on a cycle of parents, or NULL.
static const Arc *parent_cycle(Network *network) {
    for (uint32_t time = 0; time < network->time_count; time++) {
        network->visitors[time] = UINT32_MAX;
    }
    for (uint32_t first = 0; first < network->time_count; first++) {
        uint32_t time = first;
        while (network->parents[time] && network->visitors[time] == UINT32_MAX) {
            network->visitors[time] = first;
            time = network->parents[time]->from;
        }
        if (network->visitors[time] == first) {
            return network->parents[time];
        }
    }
    return NULL;
}

static void weigh(Network *network, End end, bool is_upper) {
    for (Arc *arc = network->arcs; arc < network->arcs + network->arc_count; arc++) {
        mpq_mul(arc->weight.value, arc->bound.slope, end.value);
        mpq_add(arc->weight.value, arc->weight.value, arc->bound.intercept);
        mpq_set_si(arc->weight.gain, is_upper ? -!end.is_closed : !end.is_closed, 1);
        mpq_mul(arc->weight.gain, arc->weight.gain, arc->bound.slope);
    }
    for (uint32_t time = 0; time < network->time_count; time++) {
        mpq_set_ui(network->distances[time].value, 0, 1);
        mpq_set_ui(network->distances[time].gain, 0, 1);
        network->distances[time].strict_count = 0;
        network->parents[time] = NULL;
    }
}

// Bellman and Ford's method. Arcs follow the trace, so passes alternate in direction.
static const Arc *negative_cycle(Network *network) {
    const Arc *cycle = NULL;
    for (bool has_changed = true, is_forward = false; has_changed && !cycle;
         is_forward = !is_forward) {
        has_changed = false;
        for (uint32_t i = 0; i < network->arc_count; i++) {
            has_changed |=
                follow_arc(network, &network->arcs[is_forward ? i : network->arc_count - 1 - i]);
        }
        cycle = parent_cycle(network);
    }
    return cycle;
}

// Moves the end inwards to the first value that the cycle allows. Gives false if there is none.
static bool pass_cycle(Arena *arena, const Network *network, const Arc *cycle, End *end,
                       bool is_upper) {
    mpq_ptr root = arena_rationals(arena, 1);
    mpq_ptr slope = arena_rationals(arena, 1);
    bool is_strict = false;
    const Arc *arc = cycle;
    do {
        mpq_sub(root, root, arc->bound.intercept);
        mpq_add(slope, slope, arc->bound.slope);
        is_strict |= arc->is_strict;
        arc = network->parents[arc->from];
    } while (arc != cycle);
    if (mpq_sgn(slope) != (is_upper ? -1 : 1)) {
        return false;
    }
    mpq_div(root, root, slope);
    *end = (End){root, !is_strict};
    return true;
}

static bool tighten(Arena *arena, Network *network, Interval *interval, bool is_upper) {
    End *end = is_upper ? &interval->high : &interval->low;
    while (!interval_is_empty(*interval)) {
        weigh(network, *end, is_upper);
        const Arc *cycle = negative_cycle(network);
        if (!cycle) {
            return true;
        }
        if (!pass_cycle(arena, network, cycle, end, is_upper)) {
            break;
        }
    }
    return false;
}

// A line that is nowhere in the box above the sum. It has no slope if none is known.
static Line line_below(Arena *arena, const Family *family, const uint32_t *origins, const Sum *sum,
                       const Range *box) {
    mpq_ptr intercept = sum->whole ? number_copy(arena, sum->whole) : arena_rationals(arena, 1);
    mpq_ptr slope = arena_rationals(arena, 1);
    for (uint32_t i = 0; i < sum->count; i++) {
        Summand summand = sum->summands[i];
        uint32_t constant = origins ? origins[summand.constant] : summand.constant;
        Line line = family->lines[constant];
        if (line.slope) {
            (summand.is_negative ? mpq_sub : mpq_add)(slope, slope, line.slope);
        } else {
            Range range = monotony_constant_range(arena, family->theory, box, constant, NULL);
            line.intercept = summand.is_negative ? range.high : range.low;
        }
        if (!line.intercept) {
            return (Line){0};
        }
        (summand.is_negative ? mpq_sub : mpq_add)(intercept, intercept, line.intercept);
    }
    return (Line){intercept, slope};
}

static bool fill_arcs(Arena *arena, const Family *family, System system, Interval within,
                      Arc *arcs) {
    const Range *box = family_box(arena, family, within);
    for (uint32_t i = 0; i < system.differences.count; i++) {
        const Difference *difference = &system.differences.items[i];
        Line bound = line_below(arena, family, system.origins, &difference->sum, box);
        if (!bound.slope) {
            return false;
        }
        arcs[i] = (Arc){difference->right, difference->left, difference->is_strict, bound,
                        weight_create(arena)};
        if (system.times) {
            // With its times given, a difference is a cycle of its own.
            mpq_ptr slack = number_of(arena, mpq_add, bound.intercept, &system.times[arcs[i].from]);
            mpq_sub(slack, slack, &system.times[arcs[i].to]);
            arcs[i].bound.intercept = slack;
            arcs[i].from = arcs[i].to;
        }
    }
    return true;
}

Interval extent_of(Arena *arena, const Family *family, System system, Interval within) {
    Arena *scratch = arena_child(arena);
    Network network = {.arcs = ARENA_NEW(scratch, Arc, system.differences.count),
                       .arc_count = system.differences.count,
                       .time_count = system.time_count,
                       .distances = ARENA_NEW(scratch, Weight, system.time_count),
                       .parents = ARENA_NEW(scratch, const Arc *, system.time_count),
                       .visitors = ARENA_NEW(scratch, uint32_t, system.time_count),
                       .trial = weight_create(scratch)};
    for (uint32_t time = 0; time < system.time_count; time++) {
        network.distances[time] = weight_create(scratch);
    }
    Interval extent = within;
    bool is_solvable = fill_arcs(scratch, family, system, within, network.arcs) &&
                       tighten(arena, &network, &extent, false) &&
                       tighten(arena, &network, &extent, true);
    arena_destroy(scratch);
    return is_solvable ? extent : (Interval){{within.low.value, false}, {within.low.value, false}};
}
