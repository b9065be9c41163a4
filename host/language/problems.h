// Collects errors and warnings, and writes them out for users.
#pragma once

#include "language/capacity.h"
#include "language/language.h"

#include <stdarg.h>

typedef struct {
    const char *path;
    const char *text;
    const char *identity; // the same for every path to it
    bool is_library;      // of Circa's own lib/, so no theory uses all of it
} SourceFile;

// The first is the theory's own. A Location's `file` is the very pointer that is `path` here.
typedef struct {
    SourceFile *items;
    uint32_t count;
} SourceFiles;

// 0 for a location in none of them.
uint32_t files_find(const SourceFiles *files, Location location);

typedef struct {
    Location location;   // line 0 stands for the whole file
    const char *message; // what is wrong and, after a line break, how to mend it
} Problem;

// In each file's order, with one to a place. It keeps one more than is shown, to tell that there
// are more. Start one as `{.arena = arena}`.
typedef struct {
    Arena *arena;
    Problem items[MOST_PROBLEMS + 1];
    uint32_t count;
} Problems;

// Whether a problem at this place would be kept, and so is worth the search for advice.
bool problems_want(const Problems *problems, Location location);

void problems_add(Problems *problems, Location location, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

// `severity` is "error" or "warning". Gives how many were written.
uint32_t problems_write(const Problems *problems, const char *severity, const SourceFiles *files,
                        Text *text);
