// Why a call failed, in words for the user.
#pragma once

#include "circa/circa.h"

// A search treats every limit like the end of memory: it stops, and its verdict is `unknown`.
#define LIMIT_REACHED CIRCA_OUT_OF_MEMORY

enum { ERROR_MESSAGE_SIZE = 1024 };

typedef struct {
    CircaStatus status;
    char message[ERROR_MESSAGE_SIZE];
} Error;

// Keeps the first failure, which is the cause. Gives false, so that callers can return it.
bool error_set(Error *error, CircaStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

bool error_out_of_memory(Error *error);
