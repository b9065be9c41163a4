#define PROGRAM cpu_circle_narrow
#define ABSTRACTION ABSTRACTION_CIRCLE
#define IS_NARROW 1
#include "device/cpu/timed.h"
