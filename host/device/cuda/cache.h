// Compiled kernels on disk, in circa/cuda under the user's cache folder. It only saves time: an
// entry that is damaged counts as missing, and a folder that cannot be written is no error.
#pragma once

#include "base/arena.h"

// Beyond this many, the oldest entry goes.
enum { CACHE_MOST_ENTRIES = 256 };

// `key` is a text with everything that the bytes depend on. NULL if there is no sound entry.
const char *cache_find(Arena *arena, const char *key, size_t *size);
void cache_store(Arena *arena, const char *key, const char *bytes, size_t size);
