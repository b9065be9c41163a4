#include "analysis/solve/witness.h"

#include "analysis/solve/extent.h"
#include "analysis/solve/plateau.h"

enum { MOST_RETRIES = 8 };

// Whole delays make the solvable values no interval, so discrete time keeps the schedule's times.
static System system_of(const Family *family, const Schedule *schedule, const uint32_t *origins) {
    return (System){schedule->differences, schedule->time_count,
                    family->time == CIRCA_TIME_DISCRETE ? schedule->times : NULL, origins};
}

// Only the order of the times and the guards, which come first. It tells where a trace is worth
// trying, and proves nothing.
static System guards_of(const Schedule *schedule, const uint32_t *origins) {
    System system = {{schedule->differences.items, 0}, schedule->time_count, NULL, origins};
    for (uint32_t i = 0; i + 1 < schedule->time_count; i++) {
        const Clause *clause = schedule->unfolding.events[i].clause;
        system.differences.count += 1 + clause->constraint_count;
        for (uint32_t j = 0; j < clause->constraint_count; j++) {
            system.differences.count += clause->constraints[j].relation == RELATION_EQUAL;
        }
    }
    return system;
}

// Gives false, and the cause, if the trace has no times at the value.
static bool try_witness(Arena *arena, Cover *cover, Witness witness, Interval gap,
                        Schedule *schedule, Error *cause) {
    const Family *family = cover->family;
    const Theory *theory = family_at(arena, family, witness.value);
    if (!schedule_trace(arena, theory, family->time, witness.trace, schedule, cause)) {
        return false;
    }
    Error error = {0};
    if (!plan_from_trace(arena, theory, family->time, witness.trace, &error)) {
        arena_raise(error.status, "%s", error.message);
    }
    Interval proved = plateau_around(arena, family, witness.value);
    if (schedule->is_sufficient) {
        Interval extent = extent_of(arena, family, system_of(family, schedule, NULL),
                                    family->is_affine ? family->range : interval_closure(gap));
        proved = interval_contains(extent, witness.value) ? interval_hull(proved, extent) : proved;
    }
    witness.value = number_copy(cover->arena, witness.value);
    cover_settle(cover, proved, CIRCA_REACHABLE, witness, gap);
    return true;
}

static bool try_within(Arena *scratch, Cover *cover, const Trace *trace, Interval hope,
                       Interval gap, Schedule *schedule) {
    return !interval_is_empty(hope) &&
           try_witness(scratch, cover, (Witness){trace, interval_simplest(scratch, hope)}, gap,
                       schedule, &(Error){0});
}

// Other times, or other ways past the critical patterns, may carry the same trace further.
static void retry(Arena *scratch, Cover *cover, const Trace *trace, const Schedule *schedule) {
    const Family *family = cover->family;
    if (!family->is_affine || !schedule->is_sufficient) {
        return;
    }
    Interval hope = extent_of(scratch, family, guards_of(schedule, NULL), family->range);
    Piece *piece = cover->first;
    for (uint32_t tries = 0; piece && tries < MOST_RETRIES;) {
        Interval common = interval_meet(piece->interval, hope);
        bool is_open = piece_is_pending(piece) && !interval_is_empty(common);
        Arena *arena = arena_child(scratch);
        tries += is_open;
        if (!is_open || !try_within(arena, cover, trace, common, piece->interval, &(Schedule){0})) {
            piece = piece->next;
        }
        arena_destroy(arena);
    }
}

void witness_settle(Arena *scratch, Cover *cover, Witness witness, Interval gap) {
    Schedule schedule;
    Error error = {0};
    if (!try_witness(scratch, cover, witness, gap, &schedule, &error)) {
        arena_raise(error.status, "%s", error.message);
    }
    retry(scratch, cover, witness.trace, &schedule);
}

bool witness_find(Arena *scratch, Cover *cover, const Trace *trace, Interval gap,
                  bool anchors_high) {
    const Family *family = cover->family;
    // Over the closure, each difference is as strict as in the family.
    Relaxation closed = relaxation_create(scratch, family, interval_closure(gap), anchors_high);
    Schedule schedule;
    Error error = {0};
    if (!schedule_trace(scratch, closed.theory, family->time, trace, &schedule, &error)) {
        arena_raise(error.status, "%s", error.message);
    }
    const Interval hopes[] = {
        extent_of(scratch, family, system_of(family, &schedule, closed.origins), gap),
        extent_of(scratch, family, guards_of(&schedule, closed.origins), gap),
        {gap.low, gap.low},
        {gap.high, gap.high}};
    for (size_t i = 0; i < sizeof hopes / sizeof *hopes; i++) {
        if (try_within(scratch, cover, trace, hopes[i], gap, &schedule)) {
            retry(scratch, cover, trace, &schedule);
            return true;
        }
    }
    return false;
}
