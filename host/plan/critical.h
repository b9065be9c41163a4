// Whether a configuration is critical at some instant while time passes.
#pragma once

#include "plan/configuration.h"

// The critical pattern that the initial configuration matches, or NULL.
const Clause *initial_critical_pattern(Arena *arena, const Theory *theory);
