// The conformance cases: theories with their expected results.
#pragma once

#include "language/theory.h"

typedef struct {
    const char *label; // file, settings and time model, for messages
    const Theory *theory;
    CircaTime time;
    bool *reachable;       // for each goal of the theory
    uint64_t paper_states; // 0 where none is given
} Case;

typedef struct {
    Case *items;
    uint32_t count;
} Cases;

// Every line of tests/conformance/expected.jsonl and tests/conformance/random/expected.jsonl.
Cases cases_load(Arena *arena);

// The theory in a file under tests/conformance; `settings` is as in theory_from_file.
const Theory *cases_theory(Arena *arena, const char *spec, const char *settings);
