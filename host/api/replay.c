#include "api/internal.h"
#include "report/replay_report.h"

struct CircaReplay {
    Object object;
    ReplayReport report;
};

typedef struct {
    CircaTheory *theory;
    const CircaPlan *plan;
} Request;

static bool replay_plan(void *object, const void *input, Arena *scratch, Error *error) {
    CircaReplay *replay = object;
    const Request *request = input;
    Arena *arena = replay->object.arena;
    object_hold(arena, request->plan);
    const Plan *plan = request->plan->plan;
    Setting *settings = ARENA_NEW(scratch, Setting, plan->parameter_count);
    for (uint32_t i = 0; i < plan->parameter_count; i++) {
        settings[i] = (Setting){plan->parameters[i].name, plan->parameters[i].value};
    }
    const Build *build =
        api_theory_build(arena, request->theory, settings, plan->parameter_count, error);
    replay->report.replay = build ? plan_replay(arena, build->theory, plan, error) : NULL;
    return replay->report.replay;
}

CircaStatus circa_replay(CircaTheory *theory, const CircaPlan *plan, CircaReplay **replay) {
    CircaStatus status;
    *replay = api_create(sizeof **replay, replay_plan, &(Request){theory, plan}, &status);
    return status;
}

const char *circa_replay_fault(const CircaReplay *replay) {
    return replay->report.replay->reason;
}

void circa_replay_set_step(CircaReplay *replay, uint64_t number) {
    replay->report.step = number;
}

void circa_replay_set_circles(CircaReplay *replay, bool circles) {
    replay->report.shows_circles = circles;
}

static void write_report(Text *text, const void *object, CircaFormat format) {
    const CircaReplay *replay = object;
    replay_report(text, &replay->report, format);
}

CircaStatus circa_replay_report(CircaReplay *replay, CircaFormat format, const char **report) {
    return api_report(replay, write_report, format, report);
}

void circa_replay_free(CircaReplay *replay) {
    object_release(replay);
}
