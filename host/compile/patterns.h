// Turns a clause's premises and inequalities into tests for the matching kernel.
#pragma once

#include "base/interner.h"
#include "compile/rules.h"

// Those that the clauses so far have had.
typedef struct {
    Arena *arena;
    Interner known;
} Outlines;

// Appends that clause of the theory to rules->table, and gives where it starts.
uint32_t patterns_compile(Outlines *outlines, Rules *rules, uint32_t index);
