// Written as text, since a tree of a million cells would take a gigabyte. Only reasons need
// escaping: names are letters, digits, _ and '.
#include "report/plan_json.h"
#include "report/sweep_report.h"
#include "report/writing.h"

#include <inttypes.h>
#include <string.h>

static const char *quoted(Arena *arena, const char *string) {
    Text text = {.arena = arena};
    json_t *list = arena_json(arena, json_array()); // write_json takes no bare string
    arena_json_append(list, json_foreign_string(arena, string));
    write_json(&text, list);
    return arena_string(arena, text.bytes + 1, text.length - strlen("[]\n"));
}

static void write_blocked(Text *text, bool by_bound, bool by_slots) {
    text_format(text, ", \"blocked\": {\"bound\": %s, \"slots\": %s}", by_bound ? "true" : "false",
                by_slots ? "true" : "false");
}

// `reasons` has the sweep's own, and then that of a cell that was never searched.
static void write_outcome(Text *text, const Sweep *sweep, const char **reasons, Cell cell) {
    text_add(text, "\"verdict\": \"");
    text_add(text, circa_verdict_name((CircaVerdict)cell.verdict));
    text_add(text, "\", \"by\": \"");
    sweep_write_basis(text, sweep, cell);
    text_add(text, "\"");
    if (cell_blocked(cell)) {
        write_blocked(text, cell_blocked(cell) & BLOCKED_BOUND, cell_blocked(cell) & BLOCKED_SLOTS);
    }
    if (cell.verdict == CIRCA_UNKNOWN) {
        text_add(text, ", \"reason\": ");
        text_add(text, reasons[cell.basis == BASIS_SEARCH ? cell.detail : sweep->reason_count]);
    }
}

static void write_cell(Text *text, const Sweep *sweep, const char **reasons, uint32_t cell) {
    text_add(text, cell ? ",\n{\"params\": {\"" : "\n{\"params\": {\"");
    for (uint32_t i = 0; i < sweep->grid.axis_count; i++) {
        const GridAxis *axis = &sweep->grid.axes[i];
        text_add(text, i ? "\", \"" : "");
        text_add(text, axis->name);
        text_add(text, "\": \"");
        axis_write(text, axis, axis_index(axis, cell));
    }
    text_add(text, "\"}, ");
    write_outcome(text, sweep, reasons, sweep->layers[0][cell]);
    if (sweep->layer_count > 1) {
        text_add(text, ", \"discrete\": {");
        write_outcome(text, sweep, reasons, sweep->layers[1][cell]);
        text_add(text, "}");
    }
    text_add(text, "}");
}

static void write_summary(Text *text, const Sweep *sweep) {
    const CircaSweepStatistics *statistics = &sweep->statistics;
    text_format(text, ", \"goal\": \"%s\", \"time\": \"%s\"", sweep->goal_name,
                circa_time_name(sweep_time(sweep, 0)));
    static const char *const names[] = {"searched", "resumed", "inferred", "unknown", "states"};
    const uint64_t counts[] = {statistics->searched, statistics->resumed, statistics->inferred,
                               statistics->unknown, statistics->states};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        text_format(text, ", \"%s\": %" PRIu64, names[i], counts[i]);
    }
    write_blocked(text, statistics->blocked_by_bound, statistics->blocked_by_slots);
    text_format(text, ", \"complete\": %s, \"engine\": \"%s\", \"abstraction\": \"%s\"",
                statistics->settled == statistics->cells ? "true" : "false",
                circa_engine_name(statistics->engine),
                circa_abstraction_name(statistics->abstraction));
    uint64_t microseconds = (uint64_t)(statistics->seconds * 1e6); // %f would follow the locale
    text_format(text, ", \"seconds\": %" PRIu64 ".%06" PRIu64 "}\n", microseconds / 1000000,
                microseconds % 1000000);
}

bool sweep_json(Stream *stream, const Sweep *sweep) {
    Text *text = &stream->text;
    const char **reasons = ARENA_NEW(text->arena, const char *, sweep->reason_count + 1);
    for (uint32_t i = 0; i <= sweep->reason_count; i++) {
        reasons[i] = quoted(text->arena, i < sweep->reason_count ? sweep->reasons[i]
                                                                 : sweep_reason(sweep, (Cell){0}));
    }
    text_add(text, "{\"cells\": [");
    for (uint32_t cell = 0; cell < sweep->grid.cell_count && stream_flush_if_full(stream); cell++) {
        write_cell(text, sweep, reasons, cell);
    }
    text_add(text, "\n]");
    write_summary(text, sweep);
    return stream_flush(stream);
}
