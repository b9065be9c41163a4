#include "device/cuda/compiler.h"

#include "device/cuda/api.h"
#include "device/cuda/cache.h"

#include <string.h>

int cuda_nearest_architecture(int architecture) {
    int count = 0;
    NVRTC_CALL(GetNumSupportedArchs, &count);
    int known[count + 1];
    NVRTC_CALL(GetSupportedArchs, known);
    int nearest = 0;
    for (int i = 0; i < count; i++) {
        if (known[i] <= architecture && known[i] > nearest) {
            nearest = known[i];
        }
    }
    return nearest;
}

typedef struct {
    char *text; // with spaces between the options
    bool makes_cubin;
} Command;

static Command command_for(Arena *arena, const ProgramOptions *options, KernelId kernel,
                           int architecture) {
    int nearest = cuda_nearest_architecture(architecture);
    bool is_known = nearest == architecture;
    return (Command){arena_format(arena, "--gpu-architecture=%s_%d -w -DONLY_KERNEL=%s %s",
                                  is_known ? "sm" : "compute", nearest, kernel_name(kernel),
                                  options->text),
                     is_known};
}

static void destroy_program(void *resource) {
    nvrtcProgram *program = resource;
    if (*program) {
        nvrtc.DestroyProgram(program);
    }
}

static const char *log_of(Arena *arena, nvrtcProgram program) {
    size_t size = 0;
    NVRTC_CALL(GetProgramLogSize, program, &size);
    char *log = arena_allocate(arena, size + 1, 1);
    NVRTC_CALL(GetProgramLog, program, log);
    return log;
}

static CudaImage image_of(Arena *arena, nvrtcProgram program, bool is_cubin) {
    size_t size = 0;
    if (is_cubin) {
        NVRTC_CALL(GetCUBINSize, program, &size);
    } else {
        NVRTC_CALL(GetPTXSize, program, &size);
    }
    char *bytes = arena_allocate(arena, size, 1);
    if (is_cubin) {
        NVRTC_CALL(GetCUBIN, program, bytes);
    } else {
        NVRTC_CALL(GetPTX, program, bytes);
    }
    return (CudaImage){bytes, size};
}

CudaImage cuda_compile(Arena *arena, const ProgramOptions *options, KernelId kernel,
                       int architecture, const char **log) {
    Command command = command_for(arena, options, kernel, architecture);
    const char **words = NULL;
    uint32_t count = 0;
    for (char *rest = command.text; rest;) {
        *ARENA_APPEND(arena, words, count) = strsep(&rest, " ");
    }
    if (log) {
        *ARENA_APPEND(arena, words, count) = "--ptxas-options=-v";
    }

    nvrtcProgram *program = ARENA_NEW(arena, nvrtcProgram, 1);
    arena_defer(arena, destroy_program, program);
    NVRTC_CALL(CreateProgram, program, options->source, "kernels.cu", 0, NULL, NULL);
    nvrtcResult status = nvrtc.CompileProgram(*program, (int)count, words);
    if (status != NVRTC_SUCCESS && status != NVRTC_ERROR_OUT_OF_MEMORY) {
        arena_raise(CIRCA_SYSTEM_FAILURE,
                    "the CUDA compiler failed: nvrtcCompileProgram gave %s\n%s",
                    nvrtc.GetErrorString(status), log_of(arena, *program));
    }
    nvrtc_check(status, "nvrtcCompileProgram");
    if (log) {
        *log = log_of(arena, *program);
    }
    return image_of(arena, *program, command.makes_cubin);
}

CudaImage cuda_image(Arena *arena, const ProgramOptions *options, KernelId kernel,
                     int architecture) {
    int major = 0;
    int minor = 0;
    NVRTC_CALL(Version, &major, &minor);
    const char *key =
        arena_format(arena, "%d.%d %s\n%s", major, minor,
                     command_for(arena, options, kernel, architecture).text, options->source);
    CudaImage image = {0};
    image.bytes = cache_find(arena, key, &image.size);
    if (!image.bytes) {
        image = cuda_compile(arena, options, kernel, architecture, NULL);
        cache_store(arena, key, image.bytes, image.size);
    }
    return image;
}
