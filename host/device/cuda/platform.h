// The CUDA devices, and what a process keeps for each: its primary context and the kernels in it.
#pragma once

#include "device/cuda/api.h"
#include "device/program.h"

typedef struct {
    CUcontext context;
    int architecture;
} CudaDevice;

// Appends the devices that NVRTC can compile for, or gives why there are none. Makes no context.
const char *cuda_list(Arena *arena, DeviceCatalogue *catalogue);

// `index` is one that cuda_list gave.
CudaDevice cuda_device(uint32_t index);

CUfunction cuda_function(CudaDevice device, const ProgramOptions *options, KernelId kernel);
