#include "analysis/probability/question.h"

#include "analysis/probability/integers.h"
#include "analysis/probability/simulation.h"
#include "analysis/probability/units.h"

static const char *const names[PROB_SETTING_COUNT] = {
    [CIRCA_PROB_BOUND] = "--bound",
    [CIRCA_PROB_EXCESS] = "--excess",
    [CIRCA_PROB_DISTANCE] = "--distance",
    [CIRCA_PROB_CLOCK] = "--clock",
    [CIRCA_PROB_WINDOW] = "--window",
    [CIRCA_PROB_ROUNDS] = "--rounds",
    [CIRCA_PROB_NEED] = "--need",
    [CIRCA_PROB_SAMPLES] = "--simulate",
    [CIRCA_PROB_SEED] = "--seed",
    [CIRCA_PROB_FALSE_ACCEPT] = "--false-accept",
    [CIRCA_PROB_FALSE_REJECT] = "--false-reject",
    [CIRCA_PROB_HONEST_EXCESS] = "--honest-excess",
    [CIRCA_PROB_HONEST_DISTANCE] = "--honest-distance"};

static Written written(const QuestionForm *form, CircaProbSetting setting) {
    return (Written){names[setting], form->texts[setting]};
}

static void require(bool holds, const char *message) {
    if (!holds) {
        arena_raise(CIRCA_BAD_INPUT, "%s", message);
    }
}

static mpq_srcptr read_round_trip(Arena *arena, const Question *question, Written excess,
                                  Written distance) {
    if (!excess.text == !distance.text) {
        arena_raise(CIRCA_BAD_INPUT,
                    "give either %s, for how far beyond the bound the prover is, or %s%s",
                    excess.name, distance.name, excess.text ? ", but not both" : "");
    }
    Written given = excess.text ? excess : distance;
    mpq_ptr round_trip = arena_rationals(arena, 1);
    mpq_set(round_trip, read_span(arena, given, question->clock));
    if (excess.text) {
        mpq_add(round_trip, round_trip, question->decision.bound);
    }
    if (mpq_sgn(round_trip) < 0) {
        arena_raise(CIRCA_BAD_INPUT, "%s %s makes the round trip negative", given.name, given.text);
    }
    return round_trip;
}

static Verifier read_verifier(Arena *arena, const QuestionForm *form) {
    Written text = written(form, CIRCA_PROB_WINDOW);
    mpq_srcptr window = text.text ? read_number(arena, text) : rational_of(arena, 1, 2);
    if (mpq_sgn(window) < 0 || mpq_cmp_ui(window, 1, 1) > 0) {
        arena_raise(CIRCA_BAD_INPUT, "--window takes a part of a tick, from 0 to 1, not '%s'",
                    text.text);
    }
    return (Verifier){window, form->is_same_tick};
}

static void read_rounds(Arena *arena, const QuestionForm *form, Decision *decision) {
    Written rounds = written(form, CIRCA_PROB_ROUNDS);
    Written need = written(form, CIRCA_PROB_NEED);
    require(!need.text || !form->is_mean,
            "--need and --mean are different rules: give one of them");
    require(rounds.text || !need.text, "--need goes with --rounds");
    require(rounds.text || !form->is_mean, "--mean goes with --rounds");
    decision->rounds = rounds.text ? (uint32_t)read_count(arena, rounds, 1, MOST_ROUNDS) : 1;
    decision->need = form->is_mean ? 0 : decision->rounds;
    if (need.text) {
        need.name = arena_format(arena, "with --rounds %u, --need", decision->rounds);
        decision->need = (uint32_t)read_count(arena, need, 1, decision->rounds);
    }
}

static bool asks_for_design(const QuestionForm *form) {
    return form->texts[CIRCA_PROB_FALSE_ACCEPT] || form->texts[CIRCA_PROB_FALSE_REJECT] ||
           form->texts[CIRCA_PROB_HONEST_EXCESS] || form->texts[CIRCA_PROB_HONEST_DISTANCE];
}

static void read_design(Arena *arena, const QuestionForm *form, Question *question) {
    require(!form->texts[CIRCA_PROB_ROUNDS] && !form->texts[CIRCA_PROB_NEED] && !form->is_mean,
            "a design finds the rounds and how many have to pass: leave out --rounds, --need and "
            "--mean");
    require(form->texts[CIRCA_PROB_FALSE_ACCEPT] && form->texts[CIRCA_PROB_FALSE_REJECT],
            "a design needs both --false-accept and --false-reject");
    question->false_accept = read_rate(arena, written(form, CIRCA_PROB_FALSE_ACCEPT));
    question->false_reject = read_rate(arena, written(form, CIRCA_PROB_FALSE_REJECT));
    mpq_ptr both = arena_rationals(arena, 1);
    mpq_add(both, question->false_accept, question->false_reject);
    require(mpq_cmp_ui(both, 1, 1) < 0, "--false-accept and --false-reject must add up to less "
                                        "than 1: tossing a coin would meet these");
    question->round_trips[PROVER_HONEST] =
        read_round_trip(arena, question, written(form, CIRCA_PROB_HONEST_EXCESS),
                        written(form, CIRCA_PROB_HONEST_DISTANCE));
}

static void read_simulation(Arena *arena, const QuestionForm *form, Question *question) {
    Written samples = written(form, CIRCA_PROB_SAMPLES);
    Written seed = written(form, CIRCA_PROB_SEED);
    require(samples.text || !seed.text, "--seed goes with --simulate");
    if (!samples.text) {
        return;
    }
    question->samples = read_count(arena, samples, 1, INT64_MAX);
    question->seed = seed.text ? read_count(arena, seed, 0, UINT64_MAX) : 1;
    mpq_srcptr window = question->verifier.window;
    if (mpq_sgn(window) && mpq_cmp_ui(window, 1, NARROWEST_WINDOW_DIVISOR) < 0) {
        arena_raise(CIRCA_BAD_INPUT, "--simulate needs a window of 0, or of at least 1/%d",
                    NARROWEST_WINDOW_DIVISOR);
    }
}

Question question_read(Arena *arena, const QuestionForm *form) {
    Question question = {.verifier = read_verifier(arena, form),
                         .is_design = asks_for_design(form)};
    if (form->texts[CIRCA_PROB_CLOCK]) {
        question.clock = read_clock(arena, written(form, CIRCA_PROB_CLOCK));
    }
    require(form->texts[CIRCA_PROB_BOUND],
            "give --bound, the longest round trip that the verifier accepts, such as --bound 4");
    question.decision.bound = read_span(arena, written(form, CIRCA_PROB_BOUND), question.clock);
    require(mpq_sgn(question.decision.bound) >= 0, "--bound cannot be negative");
    question.round_trips[PROVER_ASKED] = read_round_trip(
        arena, &question, written(form, CIRCA_PROB_EXCESS), written(form, CIRCA_PROB_DISTANCE));
    if (question.is_design) {
        read_design(arena, form, &question);
    }
    read_rounds(arena, form, &question.decision);
    read_simulation(arena, form, &question);
    return question;
}
