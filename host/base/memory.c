#include "base/memory.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

static atomic_long allocations_until_failure;

long memory_fail_at(long n) {
    long left = atomic_exchange(&allocations_until_failure, n);
    return left > 0 ? left : 0;
}

int memory_must_fail(void) {
    return atomic_load_explicit(&allocations_until_failure, memory_order_relaxed) > 0 &&
           atomic_fetch_sub(&allocations_until_failure, 1) == 1;
}

void *memory_allocate(size_t count, size_t size) {
    return memory_must_fail() ? NULL : calloc(count ? count : 1, size ? size : 1);
}

void *memory_resize(void *block, size_t count, size_t size) {
    if (memory_must_fail() || (size && count > SIZE_MAX / size)) {
        return NULL;
    }
    size_t bytes = count * size;
    return realloc(block, bytes ? bytes : 1);
}

void memory_free(void *block) {
    free(block);
}
