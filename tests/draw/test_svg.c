#include "draw/chart.h"
#include "draw/inspect.h"

#include <math.h>

static const char *finish(const Svg *svg, const char *title) {
    Text text = {.arena = svg->arena};
    svg_finish(svg, &text, 400, 300, title, title);
    return text_string(&text);
}

static void keeps_any_string_as_text(void **state) {
    const char *cases[][2] = {{"</text><b a=\"1\">&amp;]]>", "</text><b a=\"1\">&amp;]]>"},
                              {"a\x01\x1b\x7f\xc2\x85", "a����"},
                              {"\xff \xc3 \xed\xa0\x80 \xef\xbf\xbf \xe2\x82", "� � ��� � ��"},
                              {"é ≤ 時 %s", "é ≤ 時 %s"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Svg svg = svg_start(*state);
        svg_group(&svg, cases[i][0]);
        svg_text(&svg, (Point){10, 20}, (Font){0}, cases[i][0]);
        svg_group_end(&svg);
        Drawing drawing = read_tidy_drawing(*state, finish(&svg, cases[i][0]));
        assert_int_equal(drawing.label_count, 1);
        label_box(&drawing, cases[i][1]);
    }
}

static void writes_short_decimals(void **state) {
    const struct {
        double value;
        int decimals;
        const char *text;
    } cases[] = {{3.25, 4, "3.25"},  {-0.004, 2, "0"},   {-0.05, 2, "-0.05"}, {99.999, 2, "100"},
                 {1200, -2, "1200"}, {2e20, 2, "2e+20"}, {NAN, 2, "0"},       {0.1, 40, "0.1"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_string_equal(decimal_text(*state, cases[i].value, cases[i].decimals), cases[i].text);
    }
}

static void fits_and_wraps_whole_characters(void **state) {
    Font font = {.size = 10, .is_mono = true};
    assert_string_equal(font_fit(*state, font, "abc", font_width(font, "abc")), "abc");
    assert_string_equal(font_fit(*state, font, "ééééé", 30), "éé…");
    Lines lines = font_wrap(*state, font, "one two f(aaa,bbb,ccc) and much more", 62, 3);
    assert_int_equal(lines.count, 3);
    assert_string_equal(lines.items[0], "one two");
    assert_string_equal(lines.items[1], "f(aaa,bbb,");
    assert_string_equal(lines.items[2], "ccc) and…");
}

static void chooses_round_ticks(void **state) {
    const struct {
        double from, to;
        const char *labels;
    } cases[] = {{0, 1, "0 0.2 0.4 0.6 0.8 1 "},
                 {-0.3, 7.5, "0 2 4 6 "},
                 {1000, 1000.02, "1000 1000.005 1000.01 1000.015 1000.02 "},
                 {3, 3, "3 "}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Axis axis = {.from = cases[i].from, .to = cases[i].to, .start = 300};
        axis_choose_ticks(*state, &axis, 50);
        Text labels = {.arena = *state};
        for (size_t j = 0; j < axis.tick_count; j++) {
            text_format(&labels, "%s ", axis.ticks[j].label);
        }
        assert_string_equal(text_string(&labels), cases[i].labels);
    }
}

static void keeps_a_crowded_chart_tidy(void **state) {
    const char *words = "a label that goes on and on, far beyond the room that it has been given";
    Svg svg = svg_start(*state);
    double top = svg_heading(&svg, (Point){10, 5}, 380, words, "");
    Axis y = {.to = 1e6, .start = 180, .end = top + 10, .title = words};
    axis_choose_ticks(*state, &y, 4);
    Axis x = {.to = 1e6, .start = 5 + axis_left_width(&y), .end = 370, .title = words};
    axis_choose_ticks(*state, &x, 4);
    svg_grid(&svg, &x, &y);
    svg_axis_left(&svg, &y, x.start);
    Style hatched = {.fill = COLOUR_SKY, .hatch = HATCH_RISING};
    LegendEntry entries[] = {{"first", SWATCH_BOX, hatched}, {words, SWATCH_BOX, hatched}};
    svg_legend(&svg, (Point){10, svg_axis_below(&svg, &x, y.start)}, 380, entries, 2);
    const char *document = finish(&svg, "chart");
    Drawing drawing = read_tidy_drawing(*state, document);
    label_box(&drawing, "first");
    label_box(&drawing, "0");
    assert_null(strstr(strstr(document, "</pattern>"), "<pattern"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(keeps_any_string_as_text), ARENA_TEST(writes_short_decimals),
        ARENA_TEST(fits_and_wraps_whole_characters), ARENA_TEST(chooses_round_ticks),
        ARENA_TEST(keeps_a_crowded_chart_tidy)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
