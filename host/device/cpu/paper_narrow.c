#define PROGRAM cpu_paper_narrow
#define ABSTRACTION ABSTRACTION_PAPER
#define IS_NARROW 1
#define KNOWN_LANES (context->launch.even_lanes)
#include "device/cpu/timed.h"
