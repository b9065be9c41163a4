// Finds the attack in between ticks through libcirca, and then the distances at which it works.
//
//     cc attack.c $(pkg-config --cflags --libs circa) -o attack
//     ./attack /usr/share/circa/specs/db.tmsr
#include <circa/circa.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

// Returning false cancels the search, and the goal is then unknown.
static bool keep_going(const CircaProgress *progress, void *context) {
    const double *most_seconds = context;
    (void)fprintf(stderr, "%" PRIu64 " states so far\n", progress->states);
    return progress->seconds < *most_seconds;
}

static void print_plan(const CircaPlan *plan) {
    const CircaStep *step = NULL;
    for (size_t i = 0; (step = circa_plan_step(plan, i)); i++) {
        printf("  at %s: %s", step->at, step->rule);
        for (const char *const *fact = step->created; *fact; fact++) {
            printf(" +%s", *fact);
        }
        printf("\n");
    }
}

static CircaStatus check(CircaTheory *theory, const CircaOptions *options) {
    CircaResult *result = NULL;
    CircaStatus status = circa_check(theory, options, &result);
    if (status != CIRCA_OK) {
        return status;
    }
    const CircaGoal *goal = circa_result_goal(result, 0);
    printf("%s: %s\n", goal->name, circa_verdict_name(goal->verdict));
    if (goal->verdict == CIRCA_REACHABLE) {
        print_plan(goal->plan);
    } else if (goal->verdict == CIRCA_UNKNOWN) {
        printf("  %s\n", goal->reason);
    }
    circa_result_free(result); // and with it the goal and its plan
    return CIRCA_OK;
}

static CircaStatus sweep_distance(CircaTheory *theory, const CircaOptions *options) {
    const char *const axes[] = {"d=2..3:1/4", NULL};
    CircaSweep *sweep = NULL;
    CircaStatus status = circa_theory_set(theory, "d", NULL); // it is varied from here on
    if (status == CIRCA_OK) {
        status = circa_sweep_create(theory, options, axes, &sweep);
    }
    if (status == CIRCA_OK) {
        status = circa_sweep_run(sweep);
    }
    for (size_t i = 0; status == CIRCA_OK && i < circa_sweep_statistics(sweep)->cells; i++) {
        const CircaCell *cell = NULL;
        status = circa_sweep_cell(sweep, CIRCA_TIME_DENSE, i, &cell);
        if (status == CIRCA_OK) {
            printf("d = %s: %s\n", cell->parameters[0].value, circa_verdict_name(cell->verdict));
        }
    }
    circa_sweep_free(sweep);
    return status;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fprintf(stderr, "usage: attack PATH/db.tmsr\n");
        return EXIT_FAILURE;
    }
    CircaTheory *theory = NULL;
    CircaOptions *options = NULL;
    double most_seconds = 60;

    // CIRCA_OK is 0, so each chain stops at its first failure.
    bool failed = circa_theory_load(argv[1], &theory) || circa_theory_set(theory, "R", "4") ||
                  circa_theory_set(theory, "d", "9/4") || circa_options_create(&options) ||
                  circa_options_add_goal(options, "attack");
    if (!failed) {
        circa_options_set_progress(options, keep_going, &most_seconds);
        failed = check(theory, options) || sweep_distance(theory, options);
    }
    if (failed) {
        (void)fprintf(stderr, "%s%s\n", circa_theory_diagnostics(theory), circa_error_message());
    }
    circa_options_free(options);
    circa_theory_free(theory);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
