// Takes the place of this folder in a build without the CUDA toolkit.
#include "device/driver.h"

static const char *list(Arena *arena, DeviceCatalogue *catalogue) {
    (void)arena;
    (void)catalogue;
    return "this program was built without the CUDA toolkit";
}

const Driver cuda_driver = {.list = list};
