// Turns a clause's premises and inequalities into tests for the matching kernel.
#pragma once

#include "compile/rules.h"

// Appends the clause to rules->table, and gives where it starts.
uint32_t patterns_compile(Arena *arena, Rules *rules, uint32_t clause);
