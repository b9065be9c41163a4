#include "device/opencl/api.h"

#include "device/library.h"

#include <pthread.h>

OpenclApi opencl;
static bool is_loaded;

static void load(void) {
    static const char *const files[] = {"libOpenCL.so.1", "libOpenCL.so",
                                        "/System/Library/Frameworks/OpenCL.framework/OpenCL", NULL};
#define OPENCL_FUNCTION_ENTRY(name) {"cl" #name, &opencl.name},
    const LibraryFunction functions[] = {FOR_EACH_OPENCL_FUNCTION(OPENCL_FUNCTION_ENTRY)};
    is_loaded = library_load(files, functions, sizeof functions / sizeof *functions);
}

bool opencl_load(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return is_loaded;
}

void opencl_check(cl_int status, const char *call) {
    if (status == CL_MEM_OBJECT_ALLOCATION_FAILURE || status == CL_OUT_OF_HOST_MEMORY) {
        arena_raise(LIMIT_REACHED, "the OpenCL device ran out of memory in %s", call);
    }
    if (status != CL_SUCCESS) {
        arena_raise(CIRCA_SYSTEM_FAILURE, "the OpenCL device failed: %s gave error %d", call,
                    status);
    }
}
