// Takes functions from a shared library at run time.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name;
    void *pointer; // to the function pointer that is to be set
} LibraryFunction;

// Tries each of the files, which end with NULL, until one has all the functions. Where the program
// has them already, as under Oclgrind, those come first. The library stays loaded.
bool library_load(const char *const *files, const LibraryFunction *functions, size_t count);
