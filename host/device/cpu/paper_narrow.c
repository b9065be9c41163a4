#define PROGRAM cpu_paper_narrow
#define ABSTRACTION ABSTRACTION_PAPER
#define IS_NARROW 1
#include "device/cpu/timed.h"
