// Counts the memory of a search against what it may use.
#pragma once

#include <stdatomic.h>
#include <stdint.h>

typedef struct {
    uint64_t limit;
    _Atomic uint64_t used, peak;
} Budget;

// Raises LIMIT_REACHED, and takes nothing, if the bytes are not there.
void budget_take(Budget *budget, uint64_t bytes);
void budget_return(Budget *budget, uint64_t bytes);
uint64_t budget_left(const Budget *budget);
