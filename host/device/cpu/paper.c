#define PROGRAM cpu_paper
#define ABSTRACTION ABSTRACTION_PAPER
#define IS_NARROW 0
#include "device/cpu/timed.h"
