// What the parts of the stand-in driver share.
#pragma once

#include "device/cuda/stand_in.h"

#include <cuda.h>

struct CUctx_st {
    int architecture;
    bool is_retained;
};

// The calling thread's context, which it has to have.
CUcontext current_context(void);

// Where these bytes are kept. They have to lie within one allocation of the current context.
void *device_bytes(CUdeviceptr address, size_t size);

CUresult injected_failure(void);

#define MAY_FAIL()                                                                                 \
    if (stand_in_fails(__func__)) {                                                                \
        return injected_failure();                                                                 \
    }
