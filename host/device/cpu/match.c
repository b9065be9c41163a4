// Matching is the same in every variant.
#define ABSTRACTION ABSTRACTION_PAPER
#define IS_NARROW 0
#include "device/cpu/build.h"

#include "kernels/match.h"

DEFINE_KERNEL(match)

const CpuProgram cpu_match = {{[KERNEL_MATCH] = CPU_KERNEL(match)}};
