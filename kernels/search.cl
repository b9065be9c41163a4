// The search's entry points for OpenCL and CUDA. The C build has its own in host/device/cpu.
#include "kernels/frontier.h"
#include "kernels/match.h"

#define BUFFER_PARAMETER(NAME, name) , GLOBAL u32 *name
#define BUFFER_ARGUMENT(NAME, name) , name

#define DEFINE_KERNEL(name)                                                                        \
    ENTRY void name(Launch launch FOR_EACH_BUFFER(BUFFER_PARAMETER)) {                             \
        GROUP_MEMORY Group group;                                                                  \
        const Context context = {launch FOR_EACH_BUFFER(BUFFER_ARGUMENT)};                         \
        name##_item(&context, &group, ITEM_ID);                                                    \
    }

DEFINE_KERNEL(match)
DEFINE_KERNEL(start)
DEFINE_KERNEL(inspect)
DEFINE_KERNEL(expand)
DEFINE_KERNEL(refile)
#if !IS_NARROW
DEFINE_KERNEL(file)
DEFINE_KERNEL(commit)
#endif
