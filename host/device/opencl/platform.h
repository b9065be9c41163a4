// The OpenCL devices, and what a process keeps for each: its context and the programs built in it.
// A build costs a tenth of a second even from a driver's cache, so searches share them.
#pragma once

#include "device/opencl/api.h"
#include "device/program.h"

// Appends the devices that can run the kernels, GPUs first, or gives why there are none.
const char *opencl_list(Arena *arena, DeviceCatalogue *catalogue);
cl_device_id opencl_device(Arena *arena, uint32_t index);

const char *opencl_device_text(Arena *arena, cl_device_id device, cl_device_info name);

bool opencl_is_oclgrind(cl_device_id device);

cl_context opencl_context(cl_device_id device);
cl_program opencl_program(cl_device_id device, const ProgramOptions *options);
