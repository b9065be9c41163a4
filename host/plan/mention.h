// A step's derived facts and effects, as its rule writes them.
#pragma once

#include "plan/replay.h"

// Writes those of one kind, such as "Receive(v,~1) via Agent(p)", and gives how many there are.
uint32_t mention_texts(Arena *arena, const Theory *theory, const Event *event, bool of_effects,
                       const char **texts);
