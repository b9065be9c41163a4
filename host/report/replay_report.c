#include "report/replay_report.h"

#include "report/circle_json.h"
#include "report/circle_text.h"
#include "report/plan_json.h"
#include "report/plan_text.h"
#include "report/writing.h"

static void replay_json(Text *text, const ReplayReport *report) {
    Arena *arena = text->arena;
    const Replay *replay = report->replay;
    json_t *root = arena_json(arena, json_object());
    json_put(root, "valid", json_boolean(replay->is_valid));
    if (!replay->is_valid) {
        json_put(root, "reason", json_foreign_string(arena, replay->reason));
    }
    if (report->step > replay->plan->step_count) {
        json_put(root, "step", json_null());
    } else if (report->step) {
        const PlanStep *step = &replay->plan->steps[report->step - 1];
        json_put(root, "step", json_incref(plan_step_to_json(arena, step)));
    }
    if (report->shows_circles) {
        json_put(root, "circles", json_incref(circles_to_json(arena, replay)));
    }
    write_json(text, root);
}

static void replay_text(Text *text, const ReplayReport *report, bool colour) {
    const Replay *replay = report->replay;
    if (report->step) {
        plan_step_text(text, replay->plan, report->step, colour);
    } else {
        plan_text(text, replay, colour);
    }
    if (report->shows_circles && !report->step) {
        text_add(text, "\n");
        circles_text(text, replay, colour);
    } else if (report->shows_circles && report->step <= replay->step_count) {
        text_add(text, "\n");
        circle_moment_text(text, replay, (uint32_t)report->step, colour);
    }
    if (replay->is_valid) {
        text_format(text, "\nThe plan is valid: it reaches %s in ", replay->plan->goal);
        write_count(text, replay->step_count, "step");
        text_format(text, ", in %s time.\n", circa_time_name(replay->plan->time));
    } else {
        text_format(text, "\nThe plan is wrong: %s\n", replay->reason);
    }
}

void replay_report(Text *text, const ReplayReport *report, CircaFormat format) {
    if (format == CIRCA_FORMAT_JSON) {
        replay_json(text, report);
    } else {
        replay_text(text, report, format == CIRCA_FORMAT_COLOR_TEXT);
    }
}
