// Zeroed blocks that may be huge. Large ones lie in huge pages and grow without being copied.
#pragma once

#include <stddef.h>

// Grows a block, or makes one from NULL and 0. Gives NULL, and leaves the block, on failure.
void *pages_grow(void *block, size_t old_bytes, size_t new_bytes);
void pages_free(void *block, size_t bytes);
