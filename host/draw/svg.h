// A self-contained SVG picture. Units are pixels from the top left, and later shapes cover earlier
// ones. Every string is escaped here, and no number depends on the locale.
// Start one as `Svg svg = svg_start(arena)`, draw, and give its size last, to svg_finish.
#pragma once

#include "base/text.h"
#include "draw/font.h"

typedef struct {
    double x, y;
} Point;

typedef struct {
    double left, top, right, bottom;
} Box;

typedef enum { DASH_NONE, DASH_LONG, DASH_DOTS, DASH_MIXED } Dash;
typedef enum { HATCH_NONE, HATCH_RISING, HATCH_FALLING, HATCH_CROSS, HATCH_DOTS } Hatch;

// What is left zero is not drawn.
typedef struct {
    double width;  // of the stroke; 1 if zero
    double radius; // of a rectangle's corners
    Colour fill, stroke;
    Dash dash;
    Hatch hatch;         // over the fill
    Colour hatch_colour; // ink if zero
    bool is_crisp;       // snaps to pixels, so that neighbouring cells show no seams
} Style;

typedef struct {
    Arena *arena;
    Text patterns, body;
    Box *labels; // the room of each text so far
    size_t label_count;
} Svg;

Svg svg_start(Arena *arena);

// Appends the document, on opaque paper. The title and description are not drawn: they are for
// screen readers and window titles.
void svg_finish(const Svg *svg, Text *text, double width, double height, const char *title,
                const char *description);

// Until svg_group_end, shapes show the tooltip under the pointer.
void svg_group(Svg *svg, const char *tooltip);
void svg_group_end(Svg *svg);

void svg_line(Svg *svg, Point from, Point to, Style style);
void svg_rectangle(Svg *svg, Box box, Style style);
void svg_circle(Svg *svg, Point centre, double radius, Style style);
void svg_polyline(Svg *svg, const Point *points, size_t count, Style style);
void svg_polygon(Svg *svg, const Point *points, size_t count, Style style);

// A triangle with its tip at `tip`, that points away from `from`.
void svg_arrowhead(Svg *svg, Point from, Point tip, double length, Colour colour);

// Any number of outlines as one shape. Start one as `Path path = {.data.arena = arena}`.
typedef struct {
    Text data;
} Path;

void path_move(Path *path, Point to);
void path_line(Path *path, Point to);
void path_arc(Path *path, Point to, double radius); // clockwise, by at most half a turn
void path_box(Path *path, Box box);
void svg_path(Svg *svg, const Path *path, Style style);

// One line of text, whose middle is at the height of `at`. Gives the room that it takes.
Box svg_text(Svg *svg, Point at, Font font, const char *string);
Box svg_text_box(Point at, Font font, const char *string);

// Upright text that starts at `at`, and a quieter note that follows it closely in any font.
Box svg_noted_text(Svg *svg, Point at, Font font, const char *string, const char *note);
double noted_text_width(Font font, const char *string, const char *note);

// Lines as font_wrap breaks them, under the point `top`. Gives the height at which they end.
double svg_paragraph(Svg *svg, Point top, Font font, const char *string, double width,
                     size_t most_lines);

bool boxes_overlap(Box a, Box b);

// Whether no text so far reaches into the box.
bool svg_is_free(const Svg *svg, Box box);

// Rounded to at most `decimals` places, without trailing zeros: "3.25", "-2", "1e+20".
const char *decimal_text(Arena *arena, double value, int decimals);
