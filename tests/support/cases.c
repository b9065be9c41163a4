#include "support/cases.h"

#include "base/text.h"
#include "support/theories.h"
#include "support/unit.h"

#include <jansson.h>
#include <string.h>

#define CONFORMANCE "tests/conformance/"

const Theory *cases_theory(Arena *arena, const char *spec, const char *settings) {
    return theory_from_file(arena, arena_format(arena, CONFORMANCE "%s", spec), settings);
}

static void release_json(void *json) {
    json_decref(json);
}

static const char *string_field(const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    assert_non_null(value);
    return value ? value : "";
}

static const char *settings_text(Arena *arena, json_t *settings) {
    Text text = {.arena = arena};
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(settings, name, value) {
        text_format(&text, "%s%s=%s", text.length ? " " : "", name, json_string_value(value));
    }
    return text_string(&text);
}

static Case read_case(Arena *arena, const char *folder, const json_t *line) {
    const char *spec = arena_format(arena, "%s%s", folder, string_field(line, "spec"));
    const char *settings = settings_text(arena, json_object_get(line, "set"));
    const char *time = string_field(line, "time");
    const Theory *theory = cases_theory(arena, spec, settings);
    const json_t *goals = json_object_get(line, "goals");
    assert_int_equal(json_object_size(goals), theory->goal_count);
    bool *reachable = ARENA_NEW(arena, bool, theory->goal_count);
    for (uint32_t i = 0; i < theory->goal_count; i++) {
        reachable[i] = strcmp(string_field(goals, theory->goal_names[i]), "reachable") == 0;
    }
    return (Case){
        .label = arena_format(arena, "%s [%s] in %s time", spec, settings, time),
        .theory = theory,
        .time = strcmp(time, "dense") == 0 ? CIRCA_TIME_DENSE : CIRCA_TIME_DISCRETE,
        .reachable = reachable,
        .paper_states = (uint64_t)json_integer_value(json_object_get(line, "paper_states")),
    };
}

static void load_folder(Arena *arena, const char *folder, Cases *cases) {
    const char *text =
        project_file_text(arena, arena_format(arena, CONFORMANCE "%sexpected.jsonl", folder));
    while (*text) {
        size_t length = strcspn(text, "\n");
        json_t *line = json_loadb(text, length, 0, NULL);
        assert_non_null(line);
        arena_defer(arena, release_json, line);
        Case item = read_case(arena, folder, line);
        *ARENA_APPEND(arena, cases->items, cases->count) = item;
        text += length + strspn(text + length, "\n");
    }
}

Cases cases_load(Arena *arena) {
    Cases cases = {0};
    load_folder(arena, "", &cases);
    load_folder(arena, "random/", &cases);
    return cases;
}
