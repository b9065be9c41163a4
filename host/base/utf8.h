// Single characters to and from UTF-8.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { UTF8_MOST_BYTES = 4, UTF8_REPLACEMENT = 0xFFFD };

// Reads the character at `bytes` and gives its length; `size` is at least 1. A malformed one is
// UTF8_REPLACEMENT with length 1. Never reads past a zero byte.
static inline size_t utf8_decode(const char *bytes, size_t size, uint32_t *character) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t first = (unsigned char)bytes[0];
    *character = first < 0x80 ? first : UTF8_REPLACEMENT;
    size_t length = 2 + (size_t)(first >= 0xE0) + (size_t)(first >= 0xF0);
    if (first < 0xC0 || first > 0xF4 || length > size) {
        return 1;
    }
    uint32_t value = first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        uint32_t next = (unsigned char)bytes[i];
        if ((next & 0xC0) != 0x80) {
            return 1;
        }
        value = value << 6 | (next & 0x3F);
    }
    if (value < least[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 1;
    }
    *character = value;
    return length;
}

// Writes at most UTF8_MOST_BYTES, and gives how many.
static inline size_t utf8_encode(uint32_t character, char *bytes) {
    static const uint32_t marks[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1 + (size_t)(character >= 0x80) + (size_t)(character >= 0x800) +
                    (size_t)(character >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, character >>= 6) {
        bytes[i] = (char)(0x80 | (character & 0x3F));
    }
    bytes[0] = (char)(marks[length] | character);
    return length;
}
