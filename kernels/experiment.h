// What the host tells the simulation, as the words of the buffer `constants`. A time is in fixed
// point: 2^32 to a tick. A 64-bit value takes two words, the low one first.
#pragma once

enum { TICK_BITS = 32 };

enum {
    EXPERIMENT_SEED = 0,
    EXPERIMENT_FIRST_SAMPLE = 2, // of this launch
    EXPERIMENT_WINDOW = 4,
    EXPERIMENT_ROUND_TRIP = 6,
    EXPERIMENT_RECORD_TICK = 8,  // the start of the tick in which the sending is recorded
    EXPERIMENT_ROUND_LIMIT = 10, // a round passes if t1 + 2 ticks - t0 is below it
    EXPERIMENT_TOTAL_LIMIT = 12, // the sum of those has to be below this one
    EXPERIMENT_ROUNDS = 14,
    EXPERIMENT_NEED,    // how many rounds have to pass
    EXPERIMENT_SAMPLES, // in this launch
    EXPERIMENT_BLOCK,   // samples in each of the launch's things
    EXPERIMENT_WORDS
};

// Added to each measurement, which may be negative, so that all arithmetic is unsigned.
enum { MEASUREMENT_BIAS_TICKS = 2 };
