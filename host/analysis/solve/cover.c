#include "analysis/solve/cover.h"

#include "base/rational.h"

static Effect effect_within(Arena *arena, const Family *family, Interval interval) {
    Arena *scratch = arena_child(arena);
    Effect effect = monotony_effect(scratch, family->theory, family_box(scratch, family, interval),
                                    family->goal, family->parameter);
    arena_destroy(scratch);
    return effect;
}

Cover cover_create(Arena *arena, const Family *family) {
    Piece *whole = ARENA_NEW(arena, Piece, 1);
    whole->interval = family->range;
    return (Cover){arena, family, effect_within(arena, family, family->range), whole};
}

Effect cover_effect(const Cover *cover, Interval gap) {
    // Affine constants move in the same way everywhere.
    return cover->effect != EFFECT_MIXED || cover->family->is_affine
               ? cover->effect
               : effect_within(cover->arena, cover->family, gap);
}

// Makes `high` the piece's upper end, unless that would leave a part empty. Gives whether it did.
static bool cut(Cover *cover, Piece *piece, End high) {
    Interval before = {piece->interval.low, high};
    Interval after = {{high.value, !high.is_closed}, piece->interval.high};
    if (interval_is_empty(before) || interval_is_empty(after)) {
        return false;
    }
    before.high.value = after.low.value = number_copy(cover->arena, high.value);
    piece->next = arena_copy(cover->arena, piece, 1, sizeof *piece);
    piece->next->interval = after;
    piece->interval = before;
    return true;
}

Piece *cover_isolate(Cover *cover, Piece *piece, Interval interval) {
    if (interval_is_empty(interval_meet(piece->interval, interval))) {
        return NULL;
    }
    cut(cover, piece, interval.high);
    return cut(cover, piece, (End){interval.low.value, !interval.low.is_closed}) ? piece->next
                                                                                 : piece;
}

static Interval with_rays(const Cover *cover, Interval interval, CircaVerdict verdict,
                          Interval gap) {
    Effect effect = cover_effect(cover, gap);
    Interval limits = cover->effect == EFFECT_MIXED ? interval_closure(gap) : cover->family->range;
    Interval rays = interval;
    bool is_reachable = verdict == CIRCA_REACHABLE;
    if (!(effect & (is_reachable ? EFFECT_TIGHTENS : EFFECT_LOOSENS))) {
        rays.high = interval_hull(interval, limits).high;
    }
    if (!(effect & (is_reachable ? EFFECT_LOOSENS : EFFECT_TIGHTENS))) {
        rays.low = interval_hull(interval, limits).low;
    }
    return rays;
}

void cover_settle(Cover *cover, Interval interval, CircaVerdict verdict, Witness witness,
                  Interval gap) {
    interval = with_rays(cover, interval, verdict, gap);
    for (Piece *piece = cover->first; piece; piece = piece->next) {
        Interval common = interval_meet(piece->interval, interval);
        if (piece->verdict == verdict || interval_is_empty(common)) {
            continue;
        }
        if (piece->verdict != CIRCA_UNKNOWN) {
            arena_raise(CIRCA_SYSTEM_FAILURE, "internal fault: two proofs disagree at the value %s",
                        rational_text(cover->arena, interval_simplest(cover->arena, common)));
        }
        piece = cover_isolate(cover, piece, interval);
        piece->verdict = verdict;
        piece->witness = witness;
        piece->reason = NULL;
    }
}

Piece *cover_next(const Cover *cover) {
    Piece *widest = NULL;
    double most = 0; // rounding only changes the order of the work
    for (Piece *piece = cover->first; piece; piece = piece->next) {
        if (!piece_is_pending(piece)) {
            continue;
        }
        if (interval_is_point(piece->interval)) {
            return piece;
        }
        double width = mpq_get_d(piece->interval.high.value) - mpq_get_d(piece->interval.low.value);
        if (!widest || width > most) {
            widest = piece;
            most = width;
        }
    }
    return widest;
}

static bool is_simpler(Witness a, Witness b) {
    return a.value && mpz_cmp(mpq_denref(a.value), mpq_denref(b.value)) < 0;
}

void cover_merge(Cover *cover, const char *reason) {
    for (Piece *piece = cover->first; piece; piece = piece->next) {
        piece->reason = piece_is_pending(piece) ? reason : piece->reason;
        for (Piece *next; (next = piece->next) && next->verdict == piece->verdict;) {
            piece->interval.high = next->interval.high;
            piece->witness =
                is_simpler(next->witness, piece->witness) ? next->witness : piece->witness;
            piece->next = next->next;
        }
    }
}
