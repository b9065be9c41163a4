#include "device/cuda/api.h"

#include "device/library.h"

#include <pthread.h>
#include <stdio.h>

// cuda.h renames some functions, such as cuMemAlloc to cuMemAlloc_v2. The symbols with the plain
// names take 32-bit sizes, so a name is expanded before it becomes a string.
#define QUOTED(symbol) #symbol
#define SYMBOL_OF(function) QUOTED(function)

CudaApi cuda;
NvrtcApi nvrtc;
static bool has_driver;

static void load_driver(void) {
    static const char *const files[] = {"libcuda.so.1", NULL};
#define CUDA_FUNCTION_ENTRY(name) {SYMBOL_OF(cu##name), &cuda.name},
    const LibraryFunction functions[] = {FOR_EACH_CUDA_FUNCTION(CUDA_FUNCTION_ENTRY)};
    has_driver = library_load(files, functions, sizeof functions / sizeof *functions);
}

bool cuda_load(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_driver);
    return has_driver;
}

static bool load_compiler(int major) {
    char file[32];
    (void)snprintf(file, sizeof file, "libnvrtc.so.%d%s", major, major == 11 ? ".2" : "");
#define NVRTC_FUNCTION_ENTRY(name) {SYMBOL_OF(nvrtc##name), &nvrtc.name},
    const LibraryFunction functions[] = {FOR_EACH_NVRTC_FUNCTION(NVRTC_FUNCTION_ENTRY)};
    return library_load((const char *const[]){file, NULL}, functions,
                        sizeof functions / sizeof *functions);
}

bool nvrtc_load(int driver_version) {
    enum { OLDEST_MAJOR = 11 };
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static bool has_compiler;
    pthread_mutex_lock(&lock);
    for (int major = driver_version / 1000; !has_compiler && major >= OLDEST_MAJOR; major--) {
        has_compiler = load_compiler(major);
    }
    bool is_loaded = has_compiler;
    pthread_mutex_unlock(&lock);
    return is_loaded;
}

void cuda_check(CUresult status, const char *call) {
    if (status == CUDA_SUCCESS) {
        return;
    }
    if (status == CUDA_ERROR_OUT_OF_MEMORY) {
        arena_raise(LIMIT_REACHED, "the CUDA device ran out of memory in %s", call);
    }
    const char *name = NULL;
    if (cuda.GetErrorName(status, &name) != CUDA_SUCCESS) {
        arena_raise(CIRCA_SYSTEM_FAILURE, "the CUDA driver failed: %s gave error %d", call,
                    (int)status);
    }
    arena_raise(CIRCA_SYSTEM_FAILURE, "the CUDA driver failed: %s gave %s", call, name);
}

void nvrtc_check(nvrtcResult status, const char *call) {
    if (status == NVRTC_ERROR_OUT_OF_MEMORY) {
        arena_raise(LIMIT_REACHED, "the CUDA compiler ran out of memory in %s", call);
    }
    if (status != NVRTC_SUCCESS) {
        arena_raise(CIRCA_SYSTEM_FAILURE, "the CUDA compiler failed: %s gave %s", call,
                    nvrtc.GetErrorString(status));
    }
}

void cuda_leave(CUresult status, const char *call) {
    CUcontext context = NULL;
    CUresult popped = cuda.CtxPopCurrent(&context);
    cuda_check(status, call);
    cuda_check(popped, "cuCtxPopCurrent");
}

void cuda_clean_up(CUcontext context, void (*undo)(void *resource), void *resource) {
    bool is_current = cuda.CtxPushCurrent(context) == CUDA_SUCCESS;
    undo(resource);
    if (is_current) {
        cuda.CtxPopCurrent(&context);
    }
}
