// The simulation is the same in every variant.
#define ABSTRACTION ABSTRACTION_PAPER
#define IS_NARROW 0
#include "device/cpu/build.h"

#include "kernels/simulate.h"

DEFINE_KERNEL(simulate)

const CpuProgram cpu_simulate = {{[KERNEL_SIMULATE] = CPU_KERNEL(simulate)}};
