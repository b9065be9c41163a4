// The devices that this machine offers.
#pragma once

#include "base/arena.h"

typedef struct {
    CircaEngine engine;
    uint32_t index; // among the engine's own, from 0
    const char *name;
    const char *driver;
    bool is_gpu;
    uint32_t compute_units;
    uint64_t memory; // bytes
} DeviceInfo;

typedef struct {
    DeviceInfo *devices;
    uint32_t count;
    const char *why_no_opencl, *why_no_cuda; // NULL where the engine has a device
} DeviceCatalogue;

DeviceCatalogue device_catalogue(Arena *arena);
