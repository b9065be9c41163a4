#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static char *make_room(Text *text, size_t length) {
    if (text->length + length >= text->capacity) {
        size_t capacity = 2 * (text->length + length + 1);
        char *bytes = arena_allocate(text->arena, capacity, 1);
        text->bytes = memcpy(bytes, text_string(text), text->length);
        text->capacity = capacity;
    }
    text->length += length;
    text->bytes[text->length] = '\0';
    return text->bytes + text->length - length;
}

void text_append(Text *text, const char *bytes, size_t length) {
    if (length) {
        memcpy(make_room(text, length), bytes, length);
    }
}

void text_add(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length > 0) {
        char *room = make_room(text, (size_t)length);
        va_start(arguments, format);
        (void)vsnprintf(room, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}
