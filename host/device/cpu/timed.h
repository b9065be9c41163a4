// Defines PROGRAM as the timed kernels of one variant.
#pragma once

#include "device/cpu/build.h"

#include "kernels/frontier.h"

DEFINE_KERNEL(start)
DEFINE_KERNEL(inspect)
DEFINE_KERNEL(expand)
DEFINE_KERNEL(refile)
#if !IS_NARROW
DEFINE_KERNEL(file)
DEFINE_KERNEL(commit)
#endif

const CpuProgram PROGRAM = {{
    [KERNEL_START] = CPU_KERNEL(start),
    [KERNEL_INSPECT] = CPU_KERNEL(inspect),
    [KERNEL_EXPAND] = CPU_KERNEL(expand),
    [KERNEL_REFILE] = CPU_KERNEL(refile),
#if !IS_NARROW
    [KERNEL_FILE] = CPU_KERNEL(file),
    [KERNEL_COMMIT] = CPU_KERNEL(commit),
#endif
}};
