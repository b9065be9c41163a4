#define PROGRAM cpu_zone
#define ABSTRACTION ABSTRACTION_ZONE
#define IS_NARROW 0
#include "device/cpu/timed.h"
