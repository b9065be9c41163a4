// Philox4x32-10 of Salmon, Moraes, Dror and Shaw: 128 random bits as a function of a counter and a
// key. With no state to carry, any work-item can draw any sample.
#pragma once

#include "kernels/portable.h"

typedef struct {
    u32 a, b, c, d;
} Philox;

FUNCTION Philox philox(Philox block, u32 key_low, u32 key_high) {
#if !IS_HOST
#pragma unroll
#else
#pragma GCC unroll 10
#endif
    for (u32 round = 0; round < 10; round++) {
        u64 first = (u64)block.a * 0xd2511f53U;
        u64 second = (u64)block.c * 0xcd9e8d57U;
        Philox next = {(u32)(second >> 32) ^ block.b ^ (key_low + round * 0x9e3779b9U), (u32)second,
                       (u32)(first >> 32) ^ block.d ^ (key_high + round * 0xbb67ae85U), (u32)first};
        block = next;
    }
    return block;
}
