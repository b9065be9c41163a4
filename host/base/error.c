#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool error_set(Error *error, CircaStatus status, const char *format, ...) {
    if (error->status == CIRCA_OK) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
        error->status = status;
    }
    return false;
}

bool error_out_of_memory(Error *error) {
    return error_set(error, CIRCA_OUT_OF_MEMORY, "out of memory");
}
