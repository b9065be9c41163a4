// How far each time can move one way from a known solution, while times are fixed one by one.
// These are shortest paths from the fixed times, worked out only as far as each question needs.
#pragma once

#include "base/arena.h"

// An amount of time that may be used up, or if strict only approached.
typedef struct {
    mpq_ptr amount;
    bool is_strict;
} Room;

typedef struct Leeway Leeway;

Leeway *leeway_create(Arena *arena, uint32_t time_count);

// Time `to` can move at most `slack` further than time `from`. The slack is not negative.
void leeway_link(Leeway *leeway, uint32_t from, uint32_t to, Room slack);

void leeway_fix(Leeway *leeway, uint32_t time, mpq_srcptr move);

// NULL if nothing limits it.
const Room *leeway_of(Leeway *leeway, uint32_t time);
