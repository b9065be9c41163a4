#include "device/driver.h"

static const char *list(Arena *arena, DeviceCatalogue *catalogue) {
    (void)arena;
    (void)catalogue;
    return "this build has no CUDA driver";
}

const Driver cuda_driver = {.list = list};
