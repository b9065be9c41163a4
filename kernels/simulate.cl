// The simulation's entry point for OpenCL and CUDA. The C build has its own in host/device/cpu.
#include "kernels/entry.h"
#include "kernels/simulate.h"

DEFINE_KERNEL(simulate)
