// The kernels, built as C. Each file beside this one is one variant of them.
#pragma once

#include "kernels/launch.h"

typedef void (*CpuKernel)(const Context *context, uint32_t item);

// Every kernel is built for any processor, and once more for those with AVX2 and BMI2.
enum { CPU_BASELINE, CPU_VECTOR, CPU_LEVELS };

typedef struct {
    CpuKernel kernels[KERNEL_COUNT][CPU_LEVELS];
} CpuProgram;

// The narrow variants have fixed private arrays.
enum { NARROW_LANES = 16 };

extern const CpuProgram cpu_match, cpu_paper, cpu_paper_narrow, cpu_circle, cpu_circle_narrow,
    cpu_zone;

extern const CpuProgram cpu_simulate;

// The best build of a kernel for this processor.
CpuKernel cpu_kernel(KernelId kernel, uint32_t abstraction, bool is_narrow);
