// The room that text takes. The viewer chooses the font, so widths are bounds that hold for the
// common ones.
#pragma once

#include "base/arena.h"
#include "draw/palette.h"

typedef enum { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } Anchor;

// All zero is 12 pixels of upright, proportional ink that starts at its point.
typedef struct {
    double size;
    Colour colour;
    Anchor anchor;
    bool is_bold, is_mono;
    bool has_halo; // a rim of paper, which keeps it legible over lines
    double angle;  // degrees clockwise around its point: -90 reads upwards
} Font;

double font_size(Font font);
double font_width(Font font, const char *string);

// The string, or as much of it as fits in `width` before an ellipsis.
const char *font_fit(Arena *arena, Font font, const char *string, double width);

typedef struct {
    const char **items;
    size_t count;
} Lines;

// Breaks after spaces and commas where it can. The last of `most_lines` ends as in font_fit.
Lines font_wrap(Arena *arena, Font font, const char *string, double width, size_t most_lines);
