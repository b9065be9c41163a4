// A GPU's driver compiles the kernels itself, and may do it wrongly. So before a GPU's first answer
// is trusted, it has to find the known counts of a small theory.
#pragma once

#include "device/device.h"
#include "search/search.h"

// Raises CIRCA_SYSTEM_FAILURE if the device gets them wrong. A pass lasts for the process.
void self_test(Arena *arena, const Device *device, CircaAbstraction abstraction,
               const Quirks *quirks);
