#include "device/catalogue.h"

#include "device/driver.h"

const Driver *driver_of(CircaEngine engine) {
    const Driver *const drivers[] = {[CIRCA_ENGINE_CPU] = &cpu_driver,
                                     [CIRCA_ENGINE_OPENCL] = &opencl_driver,
                                     [CIRCA_ENGINE_CUDA] = &cuda_driver};
    return drivers[engine];
}

DeviceCatalogue device_catalogue(Arena *arena) {
    DeviceCatalogue catalogue = {0};
    cpu_driver.list(arena, &catalogue);
    catalogue.why_no_opencl = opencl_driver.list(arena, &catalogue);
    catalogue.why_no_cuda = cuda_driver.list(arena, &catalogue);
    return catalogue;
}
