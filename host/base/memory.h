// The library's only way to the heap, so that tests can make any allocation fail.
#pragma once

#include <stddef.h>

// Zeroed; NULL when memory runs out or count * size overflows.
void *memory_allocate(size_t count, size_t size);

// Like realloc: on failure gives NULL and leaves the block as it was.
void *memory_resize(void *block, size_t count, size_t size);

void memory_free(void *block);

// Makes the n-th allocation from now fail, counting from 1; 0 turns that off.
// Gives what was left of the previous count, so 0 says that its failure took place.
long memory_fail_at(long n);

// Counts one allocation made elsewhere; nonzero if it is the one that has to fail.
int memory_must_fail(void);
