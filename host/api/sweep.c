// Setting a sweep up.
#include "api/sweep.h"

#include "analysis/sweep/structures.h"

#include <string.h>

enum { USUAL_WIDTH = 80 };

typedef struct {
    CircaTheory *theory;
    const CircaOptions *options;
    const char *const *axes;
} Request;

bool sweep_is_at(const CircaSweep *sweep, Stage stage, Error *error) {
    static const char *const causes[] = {"has not been started", "is under way", "is finished"};
    return sweep->stage == stage ||
           error_set(error, CIRCA_BAD_INPUT, "the sweep %s", causes[sweep->stage]);
}

static bool read_axes(Sweep *sweep, const Request *request, Error *error) {
    const CircaTheory *theory = request->theory;
    for (const char *const *axis = request->axes; axis && *axis; axis++) {
        if (!grid_add(sweep->arena, &sweep->grid, *axis, error)) {
            return false;
        }
        const char *name = sweep->grid.axes[sweep->grid.axis_count - 1].name;
        for (size_t i = 0; i < theory->setting_count; i++) {
            if (strcmp(theory->settings[i].name, name) == 0) {
                return error_set(error, CIRCA_BAD_INPUT,
                                 "%s is both set and varied; leave one of the two out", name);
            }
        }
    }
    return sweep->grid.axis_count ||
           error_set(error, CIRCA_BAD_INPUT,
                     "a sweep needs a parameter to vary, as in --vary d=1..10:0.25");
}

static void copy_theory(Sweep *sweep, const CircaTheory *theory) {
    object_hold(sweep->arena, theory->parsed);
    sweep->source = theory->parsed->source;
    Setting *settings = ARENA_NEW(sweep->arena, Setting, theory->setting_count);
    mpq_ptr values = arena_rationals(sweep->arena, theory->setting_count);
    for (size_t i = 0; i < theory->setting_count; i++) {
        mpq_set(&values[i], theory->settings[i].value);
        settings[i] =
            (Setting){arena_format(sweep->arena, "%s", theory->settings[i].name), &values[i]};
    }
    sweep->settings = settings;
    sweep->setting_count = theory->setting_count;
}

// Whether the error is there whatever the cell's values: it has no line, or needs no cell.
static bool is_general(CircaTheory *theory, const char *message, Arena *scratch) {
    const char *lineless = arena_format(scratch, "%s: ", theory->parsed->name);
    Error plain = {0};
    return strncmp(message, lineless, strlen(lineless)) == 0 ||
           (!api_theory_build(scratch, theory, NULL, 0, &plain) &&
            strcmp(plain.message, message) == 0);
}

// Sets the theory's diagnostics.
static const Theory *build_cell(const Sweep *sweep, CircaTheory *theory, uint32_t cell,
                                Arena *scratch, Error *error) {
    const Setting *settings = cell_settings(scratch, &sweep->grid, cell);
    Error cause = {0};
    const Build *build =
        api_theory_build(scratch, theory, settings, sweep->grid.axis_count, &cause);
    if (build) {
        return build->theory;
    }
    const char *words = strstr(cause.message, "error: ");
    if (words && !is_general(theory, cause.message, scratch)) {
        Text name = {.arena = scratch};
        grid_write_cell(&name, &sweep->grid, cell);
        error_set(error, cause.status, "in the cell %s, %s", name.bytes, words + strlen("error: "));
    }
    // This brings the cell's diagnostics back, and is the error if there is none yet.
    api_theory_build(scratch, theory, settings, sweep->grid.axis_count, error);
    return NULL;
}

static bool choose_goal(Sweep *sweep, const Theory *theory, Error *error) {
    if (!api_only_goal(theory, &sweep->options, "a sweep", &sweep->goal, error)) {
        return false;
    }
    sweep->goal_name = arena_format(sweep->arena, "%s", theory->goal_names[sweep->goal]);
    return true;
}

static bool create(void *object, const void *input, Arena *scratch, Error *error) {
    CircaSweep *outer = object;
    const Request *request = input;
    Sweep *sweep = &outer->sweep;
    *sweep = (Sweep){.arena = outer->object.arena, .infers = true, .layer_count = 1};
    if (!read_axes(sweep, request, error)) {
        return false;
    }
    copy_theory(sweep, request->theory);
    const Theory *first = build_cell(sweep, request->theory, 0, scratch, error);
    if (!first ||
        !api_search_options(sweep->arena, request->options, first, &sweep->options, error) ||
        !choose_goal(sweep, first, error)) {
        return false;
    }
    uint32_t bad_cell = 0;
    if (!structures_survey(sweep, scratch, &bad_cell)) {
        build_cell(sweep, request->theory, bad_cell, scratch, error);
        return false;
    }
    sweep->options.exhaustive = false;
    sweep->statistics = (CircaSweepStatistics){.cells = sweep->grid.cell_count,
                                               .seconds_left = -1,
                                               .engine = sweep->options.engine,
                                               .abstraction = sweep->options.abstraction};
    outer->width = USUAL_WIDTH;
    outer->run_arena = outer->job.arena = outer->answer.arena = arena_child(sweep->arena);
    outer->worker = worker_create(outer->run_arena, sweep);
    return true;
}

CircaStatus circa_sweep_create(CircaTheory *theory, const CircaOptions *options,
                               const char *const *axes, CircaSweep **sweep) {
    CircaStatus status;
    *sweep = api_create(sizeof **sweep, create, &(Request){theory, options, axes}, &status);
    return status;
}

void circa_sweep_set_inference(CircaSweep *sweep, bool infers) {
    if (sweep->stage == STAGE_NEW) {
        sweep->sweep.infers = infers;
    }
}

void circa_sweep_set_compare_time(CircaSweep *sweep, bool compares) {
    if (sweep->stage == STAGE_NEW) {
        sweep->sweep.layer_count = compares ? MOST_LAYERS : 1;
        sweep->identity = 0;
    }
}

typedef struct {
    const char *path;
    bool resumes;
} Output;

static bool set_output(void *object, const void *input, Arena *scratch, Error *error) {
    (void)scratch;
    CircaSweep *sweep = object;
    const Output *output = input;
    if (!sweep_is_at(sweep, STAGE_NEW, error)) {
        return false;
    }
    sweep->path = output->path ? arena_format(sweep->object.arena, "%s", output->path) : NULL;
    sweep->resumes = output->resumes;
    return true;
}

CircaStatus circa_sweep_set_output(CircaSweep *sweep, const char *path, bool resumes) {
    return api_run(sweep, set_output, &(Output){path, resumes});
}

void circa_sweep_free(CircaSweep *sweep) {
    object_release(sweep);
}
