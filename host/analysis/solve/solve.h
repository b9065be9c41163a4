// Finds the values of a parameter at which a goal is reachable.
#pragma once

#include "analysis/solve/cover.h"
#include "search/search.h"

typedef struct {
    SearchOptions search;  // asks for the family's goal; the timeout is for the whole solve
    mpq_srcptr precision;  // a stretch that resists is divided until it is this narrow
    uint64_t max_searches; // 0 for a limit that follows the size of the searches
} SolveOptions;

// Gives the pieces in order, merged and covering the range, in `arena`. A limit is no failure: it
// leaves pieces unknown. The statistics are current at each progress report. A failure is raised.
const Piece *solve_family(Arena *arena, const Family *family, const SolveOptions *options,
                          CircaSolveStatistics *statistics);
