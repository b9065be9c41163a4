// Reads back a document from draw/svg.h, for the tests of any picture.
#pragma once

#include "base/utf8.h"
#include "draw/svg.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text, *note;
    Font font;
    Box box;
} DrawnLabel;

typedef struct {
    double width, height;
    DrawnLabel *labels;
    size_t label_count;
} Drawing;

static inline double number_after(const char *tag, const char *prefix) {
    const char *found = strstr(tag, prefix);
    return found ? strtod(found + strlen(prefix), NULL) : 0;
}

// Character data up to the next tag, which must be valid XML.
static inline const char *read_characters(Arena *arena, const char **cursor) {
    Text text = {.arena = arena};
    const char *at = *cursor;
    while (*at && *at != '<') {
        uint32_t character = 0;
        size_t size = utf8_decode(at, UTF8_MOST_BYTES, &character);
        assert_true(character == '\n' || (character >= ' ' && character != '>'));
        assert_true(character != 0xFFFE && character != 0xFFFF && (size > 1 || character < 0x80));
        if (character == '&') {
            assert_true(!strncmp(at, "&amp;", 5) || !strncmp(at, "&lt;", 4) ||
                        !strncmp(at, "&gt;", 4));
            text_add(&text, at[1] == 'a' ? "&" : at[1] == 'l' ? "<" : ">");
            size = strcspn(at, ";") + 1;
        } else {
            text_append(&text, at, size);
        }
        at += size;
    }
    *cursor = at;
    return text_string(&text);
}

static inline DrawnLabel read_label(const char *tag, const char *text) {
    Font font = {.size = number_after(tag, " font-size=\""),
                 .anchor = strstr(tag, "\"middle\"") ? ANCHOR_MIDDLE
                           : strstr(tag, "\"end\"")  ? ANCHOR_END
                                                     : ANCHOR_START,
                 .is_bold = strstr(tag, "\"bold\"") != NULL,
                 .is_mono = strstr(tag, "monospace") != NULL,
                 .angle = number_after(tag, "rotate(")};
    Point at = {number_after(tag, " x=\""), number_after(tag, " y=\"") - 0.35 * font.size};
    Box box = svg_text_box(at, font, text);
    const double rounding = 0.02;
    return (DrawnLabel){
        text,
        "",
        font,
        {box.left + rounding, box.top + rounding, box.right - rounding, box.bottom - rounding}};
}

// Fails unless the tags nest and the text is escaped.
static inline Drawing read_drawing(Arena *arena, const char *document) {
    Drawing drawing = {.width = number_after(document, " width=\""),
                       .height = number_after(document, " height=\"")};
    enum { MOST_DEPTH = 8 };
    const char *open[MOST_DEPTH] = {0};
    size_t depth = 0;
    assert_int_equal(strncmp(document, "<svg ", 5), 0);
    for (const char *at = document; *at;) {
        assert_true(depth || at == document);
        const char *tag = arena_string(arena, at + 1, strcspn(at + 1, "<>"));
        at += strlen(tag) + 1;
        assert_int_equal(*at++, '>');
        const char *text = read_characters(arena, &at);
        if (tag[0] == '/') {
            depth = (depth - 1) % MOST_DEPTH;
            assert_string_equal(tag + 1, open[depth]);
        } else if (tag[strlen(tag) - 1] != '/') {
            assert_true(depth + 1 < MOST_DEPTH);
            open[depth++ % MOST_DEPTH] = arena_string(arena, tag, strcspn(tag, " "));
        }
        if (!strncmp(tag, "text ", 5)) {
            *ARENA_APPEND(arena, drawing.labels, drawing.label_count) = read_label(tag, text);
        } else if (!strncmp(tag, "tspan ", 6) && drawing.label_count) {
            DrawnLabel *label = &drawing.labels[drawing.label_count - 1];
            label->note = text;
            label->box.right += noted_text_width(label->font, "", text);
        }
    }
    assert_int_equal(depth, 0);
    return drawing;
}

// As read_drawing, and fails if a label overlaps another or leaves the picture.
static inline Drawing read_tidy_drawing(Arena *arena, const char *document) {
    Drawing drawing = read_drawing(arena, document);
    for (size_t i = 0; i < drawing.label_count; i++) {
        Box box = drawing.labels[i].box;
        if (box.left < 0 || box.top < 0 || box.right > drawing.width ||
            box.bottom > drawing.height) {
            fail_msg("\"%s\" leaves the picture", drawing.labels[i].text);
        }
        for (size_t j = 0; j < i; j++) {
            if (boxes_overlap(box, drawing.labels[j].box)) {
                fail_msg("\"%s\" overlaps \"%s\"", drawing.labels[i].text, drawing.labels[j].text);
            }
        }
    }
    return drawing;
}

// The first label with exactly this text, which has to be there.
static inline Box label_box(const Drawing *drawing, const char *text) {
    for (size_t i = 0; i < drawing->label_count; i++) {
        if (!strcmp(drawing->labels[i].text, text)) {
            return drawing->labels[i].box;
        }
    }
    fail_msg("no label says \"%s\"", text);
    return (Box){0};
}
