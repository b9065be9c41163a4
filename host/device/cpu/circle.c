#define PROGRAM cpu_circle
#define ABSTRACTION ABSTRACTION_CIRCLE
#define IS_NARROW 0
#include "device/cpu/timed.h"
