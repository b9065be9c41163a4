// The words by which the command line, reports and plans know the API's enums.
#include "circa/circa.h"

#define NAME_OF(value, names)                                                                      \
    ((size_t)(value) < sizeof(names) / sizeof((names)[0]) ? (names)[value] : NULL)

const char *circa_verdict_name(CircaVerdict verdict) {
    static const char *const names[] = {[CIRCA_UNKNOWN] = "unknown",
                                        [CIRCA_REACHABLE] = "reachable",
                                        [CIRCA_UNREACHABLE] = "unreachable"};
    return NAME_OF(verdict, names);
}

const char *circa_time_name(CircaTime time) {
    static const char *const names[] = {
        [CIRCA_TIME_DENSE] = "dense", [CIRCA_TIME_DISCRETE] = "discrete"};
    return NAME_OF(time, names);
}

const char *circa_engine_name(CircaEngine engine) {
    static const char *const names[] = {[CIRCA_ENGINE_AUTO] = "auto",
                                        [CIRCA_ENGINE_CPU] = "cpu",
                                        [CIRCA_ENGINE_OPENCL] = "opencl",
                                        [CIRCA_ENGINE_CUDA] = "cuda"};
    return NAME_OF(engine, names);
}

const char *circa_abstraction_name(CircaAbstraction abstraction) {
    static const char *const names[] = {[CIRCA_ABSTRACTION_AUTO] = "auto",
                                        [CIRCA_ABSTRACTION_CIRCLE] = "circle",
                                        [CIRCA_ABSTRACTION_PAPER] = "paper",
                                        [CIRCA_ABSTRACTION_ZONE] = "zone"};
    return NAME_OF(abstraction, names);
}
