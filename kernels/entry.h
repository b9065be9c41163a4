// DEFINE_KERNEL(name) makes name_item an entry point for OpenCL and CUDA.
#pragma once

#include "kernels/variant.h"

#define BUFFER_PARAMETER(NAME, name) , GLOBAL u32 *name
#define BUFFER_ARGUMENT(NAME, name) , name

#define DEFINE_KERNEL(name)                                                                        \
    ENTRY void name(Launch launch FOR_EACH_BUFFER(BUFFER_PARAMETER)) {                             \
        GROUP_MEMORY Group group;                                                                  \
        const Context context = {launch FOR_EACH_BUFFER(BUFFER_ARGUMENT)};                         \
        name##_item(&context, &group, ITEM_ID);                                                    \
    }
