#include "base/budget.h"

#include "base/arena.h"

void budget_take(Budget *budget, uint64_t bytes) {
    uint64_t used = atomic_fetch_add(&budget->used, bytes) + bytes;
    if (used > budget->limit) {
        budget_return(budget, bytes);
        uint64_t shift = budget->limit >= (10U << 20) || budget->limit % (1U << 20) == 0 ? 20 : 10;
        arena_raise(LIMIT_REACHED, "the memory limit of %llu %s was reached",
                    (unsigned long long)(budget->limit >> shift), shift == 20 ? "MiB" : "KiB");
    }
    uint64_t peak = atomic_load(&budget->peak);
    while (peak < used && !atomic_compare_exchange_weak(&budget->peak, &peak, used)) {
    }
}

void budget_return(Budget *budget, uint64_t bytes) {
    atomic_fetch_sub(&budget->used, bytes);
}

uint64_t budget_left(const Budget *budget) {
    uint64_t used = atomic_load(&budget->used);
    return used < budget->limit ? budget->limit - used : 0;
}
