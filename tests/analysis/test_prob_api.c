// Probability through the public API: results, cancellation, and memory that runs out.
#include "support/unit.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    CircaProbSetting setting;
    const char *value;
} Given;

static const Given design[] = {{CIRCA_PROB_BOUND, "4"},
                               {CIRCA_PROB_CLOCK, "24MHz"},
                               {CIRCA_PROB_EXCESS, "1/4"},
                               {CIRCA_PROB_FALSE_ACCEPT, "2^-20"},
                               {CIRCA_PROB_HONEST_DISTANCE, "20m"},
                               {CIRCA_PROB_FALSE_REJECT, "0"},
                               {CIRCA_PROB_SAMPLES, "100"},
                               {0, NULL}};

static const Given mean[] = {
    {CIRCA_PROB_BOUND, "4.5"}, {CIRCA_PROB_EXCESS, "1/4"}, {CIRCA_PROB_ROUNDS, "3"}, {0, NULL}};

static CircaStatus ask(const Given *given, const CircaOptions *options, CircaProbAnswer **answer) {
    CircaProbQuestion *question = NULL;
    CircaStatus status = circa_prob_question_create(&question);
    if (!status) {
        circa_prob_question_set_mean(question, given == mean);
    }
    for (; !status && given->value; given++) {
        status = circa_prob_question_set(question, given->setting, given->value);
    }
    status = status ? status : circa_prob(question, options, answer);
    circa_prob_question_free(question);
    return status;
}

static void a_design_gives_its_rule_and_both_provers(void **state) {
    (void)state;
    CircaProbAnswer *answer = NULL;
    assert_int_equal(ask(design, NULL, &answer), CIRCA_OK);
    const CircaProbSummary *summary = circa_prob_answer_summary(answer);
    assert_int_equal(summary->design, CIRCA_DESIGN_FOUND);
    assert_int_equal(summary->rounds, 20);
    assert_int_equal(summary->need, 20);
    assert_string_equal(circa_prob_answer_prover(answer, 0)->one_round, "1/2");
    assert_string_equal(circa_prob_answer_prover(answer, 0)->probability, "1/1048576");
    assert_int_equal(circa_prob_answer_prover(answer, 1)->accepted, 100);
    assert_null(circa_prob_answer_prover(answer, 2));
    circa_prob_answer_free(answer);
}

static void a_setting_of_a_later_release_is_refused(void **state) {
    (void)state;
    CircaProbAnswer *answer = NULL;
    assert_int_equal(ask((Given[]){{(CircaProbSetting)99, "1"}, {0, NULL}}, NULL, &answer),
                     CIRCA_BAD_INPUT);
    assert_non_null(strstr(circa_error_message(), "no setting 99"));
}

static bool cancel(const CircaProgress *progress, void *context) {
    (void)progress;
    (void)context;
    return false;
}

static void a_cancelled_design_is_unknown(void **state) {
    (void)state;
    CircaOptions *options = NULL;
    CircaProbAnswer *answer = NULL;
    const char *report = NULL;
    assert_int_equal(circa_options_create(&options), CIRCA_OK);
    circa_options_set_progress(options, cancel, NULL);
    assert_int_equal(ask(design, options, &answer), CIRCA_OK);
    assert_int_equal(circa_prob_answer_summary(answer)->design, CIRCA_DESIGN_UNKNOWN);
    assert_null(circa_prob_answer_prover(answer, 0)->probability);
    assert_int_equal(circa_prob_answer_report(answer, CIRCA_FORMAT_JSON, &report), CIRCA_OK);
    assert_non_null(strstr(report, "\"probability\": null"));
    assert_int_equal(circa_prob_answer_report(answer, CIRCA_FORMAT_TEXT, &report), CIRCA_OK);
    assert_non_null(strstr(report, "interrupted"));
    circa_prob_answer_free(answer);
    circa_options_free(options);
}

// Gives whether the allocation that was to fail came about.
static bool fails_cleanly(const Given *given, const char *expected, const char *path,
                          long allocation) {
    CircaProbAnswer *answer = NULL;
    const char *report = NULL;
    memory_fail_at(allocation);
    CircaStatus status = ask(given, NULL, &answer);
    status = status ? status : circa_prob_answer_report(answer, CIRCA_FORMAT_TEXT, &report);
    status = status ? status : circa_prob_answer_report(answer, CIRCA_FORMAT_JSON, &report);
    status = status || !path ? status : circa_prob_answer_save_svg(answer, path);
    bool has_failed = memory_fail_at(0) == 0;
    assert_int_equal(status, has_failed && status ? CIRCA_OUT_OF_MEMORY : CIRCA_OK);
    if (answer && !circa_prob_answer_summary(answer)->reason) {
        assert_string_equal(circa_prob_answer_prover(answer, 0)->probability, expected);
    }
    circa_prob_answer_free(answer);
    return has_failed;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    char path[] = "/tmp/circa-prob-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    long allocation = 1;
    while (fails_cleanly(design, "1/1048576", NULL, allocation)) {
        allocation++;
    }
    assert_true(allocation > 10);
    // A picture repeats the same few allocations for each of its points.
    for (allocation = 1; fails_cleanly(mean, "1/2", path, allocation);) {
        allocation += 1 + allocation / 50 * 20;
    }
    assert_int_equal(unlink(path), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_design_gives_its_rule_and_both_provers),
                                       cmocka_unit_test(a_setting_of_a_later_release_is_refused),
                                       cmocka_unit_test(a_cancelled_design_is_unknown),
                                       cmocka_unit_test(any_allocation_may_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
