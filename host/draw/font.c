#include "draw/font.h"

#include "base/utf8.h"

#include <string.h>

#define ELLIPSIS "…"

double font_size(Font font) {
    return font.size > 0 ? font.size : 12;
}

// In units of the font's size: no less than in DejaVu Sans, the widest of the usual fonts.
static double proportional_width(uint32_t character) {
    static const struct {
        const char *characters;
        double width;
    } classes[] = {{" ',./:;Iijl|\\", 0.34},
                   {"!()-[]frt", 0.42},
                   {"\"*?J_csz", 0.56},
                   {"#+<=>^w~", 0.84},
                   {"%@MWm", 1.0}};
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++) {
        if (strchr(classes[i].characters, (int)character)) {
            return classes[i].width;
        }
    }
    return character >= '&' && character <= 'Z' && (character < '0' || character > '9') ? 0.79
                                                                                        : 0.64;
}

static double character_width(Font font, uint32_t character) {
    double width = 0;
    if (character < ' ' || character >= 0x2700) {
        width = 1.45; // long arrows, East Asian scripts, emoji and the replacement character
    } else if (character >= 0x7F) {
        width = font.is_mono ? 0.9 : 1.1;
    } else {
        width = font.is_mono ? 0.61 : proportional_width(character);
    }
    return width * font_size(font) * (font.is_bold && !font.is_mono ? 1.17 : 1);
}

double font_width(Font font, const char *string) {
    double width = 0;
    while (*string) {
        uint32_t character = 0;
        string += utf8_decode(string, UTF8_MOST_BYTES, &character);
        width += character_width(font, character);
    }
    return width;
}

// How many bytes fit, in whole characters.
static size_t fitting_length(Font font, const char *string, double width) {
    size_t length = 0;
    width += 1e-6; // so that a string fits in its own font_width
    while (string[length]) {
        uint32_t character = 0;
        size_t size = utf8_decode(string + length, UTF8_MOST_BYTES, &character);
        width -= character_width(font, character);
        if (width < 0) {
            break;
        }
        length += size;
    }
    return length;
}

const char *font_fit(Arena *arena, Font font, const char *string, double width) {
    if (!string[fitting_length(font, string, width)]) {
        return string;
    }
    size_t length = fitting_length(font, string, width - font_width(font, ELLIPSIS));
    return arena_format(arena, "%.*s" ELLIPSIS, (int)length, string);
}

static size_t line_length(const char *string, size_t fitting) {
    for (size_t length = fitting; length > fitting / 3; length--) {
        if (string[length] == ' ') {
            return length;
        }
    }
    for (size_t length = fitting; length > fitting / 3; length--) {
        if (string[length - 1] == ',') {
            return length;
        }
    }
    return fitting;
}

Lines font_wrap(Arena *arena, Font font, const char *string, double width, size_t most_lines) {
    Lines lines = {0};
    while (*string) {
        size_t fitting = fitting_length(font, string, width);
        if (!fitting || !string[fitting] || lines.count + 1 >= most_lines) {
            *ARENA_APPEND(arena, lines.items, lines.count) = font_fit(arena, font, string, width);
            break;
        }
        size_t length = line_length(string, fitting);
        *ARENA_APPEND(arena, lines.items, lines.count) = arena_string(arena, string, length);
        string += length + strspn(string + length, " ");
    }
    return lines;
}
