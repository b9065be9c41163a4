// A theory at all the values of one parameter in a range.
#pragma once

#include "analysis/monotony.h"
#include "analysis/solve/interval.h"

// intercept + slope * parameter. Both are NULL for a number that is not affine in the parameter.
typedef struct {
    mpq_srcptr intercept, slope;
} Line;

// Where a timestamp comes from: a delay after its step, or a timestamp of `init`, which counts from
// the start.
typedef struct {
    uint32_t constant;
    bool is_initial;
    Line offset; // from that step or the start
} StampSource;

typedef struct {
    StampSource *items;
    uint32_t count;
} StampSources;

typedef struct {
    const Theory *theory;
    CircaTime time;
    uint32_t goal, parameter;
    Interval range; // closed

    // From family_analyse:
    Line *lines;           // for each time constant
    StampSources *sources; // for each predicate, without repeats
    bool is_affine;        // every time constant is
} Family;

// Fills in the rest. A value in the range that is bad input is CIRCA_BAD_INPUT.
bool family_analyse(Arena *arena, Family *family, Error *error);

// The theory at one value; NULL if that is bad input.
const Theory *family_try(Arena *arena, const Family *family, mpq_srcptr value, Error *error);

// The same where no error is expected. One is raised.
const Theory *family_at(Arena *arena, const Family *family, mpq_srcptr value);

// The closure of the interval, as monotony.h takes it.
const Range *family_box(Arena *arena, const Family *family, Interval interval);

// Whether the clause bears on the goal.
static inline bool family_uses(const Family *family, const Clause *clause) {
    return clause->kind != CLAUSE_GOAL || clause->goal == family->goal;
}

// Of affine lines only.
Line line_subtract(Arena *arena, Line left, Line right);
