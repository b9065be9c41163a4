// Okabe and Ito's colours, which stay distinct with every common form of colour blindness.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef uint32_t Colour; // 0xRRGGBB

enum {
    COLOUR_NONE = 0,
    COLOUR_PAPER = 0xFFFFFF,
    COLOUR_GRID = 0xE2E5E9,
    COLOUR_FAINT = 0xA9B0B8,
    COLOUR_MUTED = 0x5F6873,
    COLOUR_INK = 0x1B1F24,
    COLOUR_BLUE = 0x0072B2,
    COLOUR_VERMILION = 0xD55E00,
    COLOUR_GREEN = 0x009E73,
    COLOUR_ORANGE = 0xE69F00,
    COLOUR_PURPLE = 0xCC79A7,
    COLOUR_SKY = 0x56B4E9
};

// For the index-th series of a plot. Yellow is left out, since a yellow line is hard to see.
static inline Colour colour_of_series(size_t index) {
    static const Colour series[] = {COLOUR_BLUE,   COLOUR_VERMILION, COLOUR_GREEN, COLOUR_ORANGE,
                                    COLOUR_PURPLE, COLOUR_SKY,       COLOUR_INK};
    return series[index % (sizeof series / sizeof *series)];
}

// The colour mixed with white: all of it at strength 1, and none at 0.
static inline Colour colour_tint(Colour colour, double strength) {
    Colour tint = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        tint |= (0xFF - (Colour)(strength * (0xFF - (colour >> shift & 0xFF)))) << shift;
    }
    return tint;
}
