// Circa: exact reachability for timed multiset rewriting with dense time.
#ifndef CIRCA_CIRCA_H
#define CIRCA_CIRCA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    CIRCA_OK,
    CIRCA_BAD_INPUT,     // a theory, plan, setting or option is wrong
    CIRCA_OUT_OF_MEMORY, // outside a search; within one it gives CIRCA_UNKNOWN
    CIRCA_SYSTEM_FAILURE // the system or the device failed, or the engine is missing
} CircaStatus;

typedef enum { CIRCA_UNKNOWN, CIRCA_REACHABLE, CIRCA_UNREACHABLE } CircaVerdict;

typedef enum { CIRCA_TIME_DENSE, CIRCA_TIME_DISCRETE } CircaTime;

typedef enum {
    CIRCA_ENGINE_AUTO,
    CIRCA_ENGINE_CPU,
    CIRCA_ENGINE_OPENCL,
    CIRCA_ENGINE_CUDA
} CircaEngine;

typedef enum {
    CIRCA_ABSTRACTION_AUTO,
    CIRCA_ABSTRACTION_CIRCLE,
    CIRCA_ABSTRACTION_PAPER,
    CIRCA_ABSTRACTION_ZONE
} CircaAbstraction;

typedef struct {
    uint64_t states;
    uint64_t transitions;
    uint64_t frontier; // states that wait to be expanded
    uint64_t bytes;
    uint64_t depth;
    double seconds;
} CircaProgress;

// Called on the searching thread between launches. Returning false cancels the search.
typedef bool (*CircaProgressCallback)(const CircaProgress *progress, void *context);

#ifdef __cplusplus
}
#endif

#endif
