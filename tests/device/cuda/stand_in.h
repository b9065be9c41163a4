// Stand-ins for NVIDIA's driver and NVRTC. They check each call, end the process at one that the
// real library forbids, and run a C build of the kernels. That tests our calls, and no GPU.
// Any thread may call them, but only one at a time.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { STAND_IN_DEVICES = 3, STAND_IN_TOTAL_MEMORY = 1 << 30 };

// NVRTC's stand-in knows the first, is too new for the second, and too old for the third.
static const int STAND_IN_ARCHITECTURES[STAND_IN_DEVICES] = {86, 52, 130};

typedef struct {
    // Set by tests.
    size_t free_memory;      // while nothing is allocated
    long calls_to_failure;   // the call that counts this down to 0 fails
    const char *failing;     // if set, only this function counts
    bool runs_out_of_memory; // that is how the call fails
    bool miscounts;          // `expand` skips its last work-item
    int compiler_minor;

    // Read by tests.
    const char *failed; // the function that failed last
    size_t allocated;
    int contexts, modules, programs; // that exist
    int compilations, banked_launches, ptx_launches;
} StandIn;

extern StandIn stand_in;

// Counts a call of that function, and gives whether it has to fail.
bool stand_in_fails(const char *function);

_Noreturn void stand_in_refuse(const char *function, const char *condition);

#define REQUIRE(condition) ((condition) ? (void)0 : stand_in_refuse(__func__, #condition))
