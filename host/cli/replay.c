// circa replay
#include "cli/output.h"
#include "cli/picture.h"
#include "cli/values.h"

#include <string.h>

static CircaReplay *replay_files(const char *theory_path, const char *plan_path) {
    if (strcmp(theory_path, "-") == 0 && strcmp(plan_path, "-") == 0) {
        output_fail(STATUS_BAD_INPUT, "only one of SPEC and PLAN can come from standard input");
        return NULL;
    }
    CircaTheory *theory = NULL;
    CircaPlan *plan = NULL;
    CircaReplay *replay = NULL;
    if (output_succeeded(circa_theory_load(theory_path, &theory)) &&
        output_succeeded(circa_plan_load(plan_path, &plan))) {
        output_built(circa_replay(theory, plan, &replay), theory);
    }
    circa_plan_free(plan);
    circa_theory_free(theory);
    return replay;
}

ExitStatus run_replay(const Arguments *arguments) {
    uint64_t step = 0;
    if (!value_count(arguments, OPTION_STEP, 1, UINT64_MAX, &step) ||
        !picture_check_path(arguments)) {
        return STATUS_BAD_INPUT;
    }
    CircaReplay *replay = replay_files(arguments->operands[0], arguments->operands[1]);
    if (!replay) {
        return STATUS_BAD_INPUT;
    }
    circa_replay_set_step(replay, step);
    circa_replay_set_circles(replay, arguments->values[OPTION_CIRCLES] != NULL);
    const char *picture_path = arguments->values[OPTION_SVG];
    if (picture_path) {
        picture_write(replay, picture_path);
    }
    const char *report = NULL;
    if (!picture_is_printed(picture_path) &&
        output_succeeded(circa_replay_report(replay, output_format(), &report))) {
        output_report(report);
    }
    ExitStatus status = circa_replay_fault(replay) ? STATUS_MISMATCH : STATUS_DECIDED;
    circa_replay_free(replay);
    return status;
}
