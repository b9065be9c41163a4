// Which of a skeleton's timestamps, and which comparisons between them, its time code keeps.
#pragma once

#include "skeleton/stepper.h"

// A comparison between two facts that was settled when the later of them was created.
typedef struct {
    uint32_t bound, older, younger; // slots
} Bit;

enum { BIT_WORDS = sizeof(Bit) / sizeof(uint32_t) };

typedef struct {
    uint32_t lane_count; // with lane 0
    Words lane_of;       // for each slot; 0 if it has none
    Words slot_of;       // for each lane but 0
    Words readers;       // likewise: its set
    Words bits;          // sorted
    Words compared;      // scratch

} Layout;

// Layouts that keep only what can still be read, for every skeleton of a theory or for none.
typedef struct {
    Interner skeletons; // each with the start of its layout
    Words layouts;      // a number of bits, a set of readers for each slot or NONE, the bits
    uint32_t most_lanes, most_bits;
} SharpLayouts;

void layout_init(Layout *layout, Arena *arena, Budget *budget);

// Takes the sharp layout if there is one, and otherwise keeps whatever some clause could read.
void layout_find(Layout *layout, const Shapes *shapes, const SharpLayouts *sharp,
                 const Skeleton *skeleton);

// The bit has to be there.
uint32_t bit_index(const Bit *bits, uint32_t count, Bit bit);

// Appends the condition under which a match's guard holds.
void layout_write_condition(const Layout *layout, const Shapes *shapes, const uint32_t *match,
                            Words *out);

static inline uint32_t layout_bit_count(const Layout *layout) {
    return layout->bits.count / BIT_WORDS;
}

static inline const Bit *layout_bits(const Layout *layout) {
    return (const Bit *)(void *)layout->bits.items;
}
