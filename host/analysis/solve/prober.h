// Runs the searches of one solve, on the theory and its relaxations, and keeps their account.
#pragma once

#include "search/search.h"

enum { KEPT_SEARCHES = 3 };

// An open search. It serves every theory with the same constraints, whatever their constants.
typedef struct {
    Arena *arena; // NULL if there is none
    const Theory *theory;
    Search *search;
    uint64_t peak_bytes;
} KeptSearch;

// Set the first four members, and zero the others.
typedef struct {
    Arena *arena;
    SearchOptions options; // the timeout is for all searches together
    uint32_t goal;
    CircaSolveStatistics *statistics; // its reason is set once no more searches may run
    double started;
    KeptSearch kept[KEPT_SEARCHES];
    uint32_t opened_count;
} Prober;

typedef struct {
    CircaVerdict verdict;
    const Trace *trace; // if reachable
    const char *reason; // if unknown
} Probe;

// Searches at the theory's own timing. The result lasts as long as `arena`; a failure is raised.
Probe prober_search(Prober *prober, Arena *arena, const Theory *theory);

// Whether there is time left, and nobody has cancelled. It reports progress.
bool prober_may_go_on(Prober *prober);
