#include "skeleton/chunk.h"

enum { STRING_PLACE, STRING_HASH, STRING_LENGTH, STRING_WORDS };
enum { SMALLEST_CHUNK = 16, LOOK_AHEAD = 6 };

Chunk *chunks_create(Arena *arena, Budget *budget) {
    Chunk *chunks = ARENA_NEW(arena, Chunk, MOST_CHUNKS);
    for (uint32_t i = 0; i < MOST_CHUNKS; i++) {
        words_init(&chunks[i].out, arena, budget);
        words_init(&chunks[i].strings, arena, budget);
        words_init(&chunks[i].missing, arena, budget);
        words_init(&chunks[i].lacks, arena, budget);
    }
    return chunks;
}

uint32_t chunks_cut(Chunk *chunks, uint32_t count) {
    uint32_t size = greater(SMALLEST_CHUNK, (count + MOST_CHUNKS - 1) / MOST_CHUNKS);
    uint32_t used = 0;
    for (uint32_t first = 0; first < count; first += size, used++) {
        chunks[used].first = first;
        chunks[used].is_done = false;
        chunks[used].end = lesser(first + size, count);
    }
    return used;
}

void chunk_clear(Chunk *chunk) {
    chunk->out.count = chunk->strings.count = chunk->missing.count = 0;
}

void chunk_begin_string(Chunk *chunk, uint32_t place) {
    words_push(&chunk->missing, chunk->strings.count);
    words_extend(&chunk->strings, STRING_WORDS)[STRING_PLACE] = place;
}

static uint32_t *missing_string(const Chunk *chunk, uint32_t index) {
    return chunk->strings.items + chunk->missing.items[lesser(index, chunk->missing.count - 1)];
}

void chunk_end_string(Chunk *chunk, const Interner *interner) {
    uint32_t *string = missing_string(chunk, NONE);
    string[STRING_LENGTH] =
        (uint32_t)(chunk->strings.items + chunk->strings.count - (string + STRING_WORDS));
    string[STRING_HASH] = interner_hash(interner, string + STRING_WORDS, string[STRING_LENGTH]);
}

static uint32_t look_up(const Chunk *chunk, const Interner *interner, uint32_t index) {
    interner_prefetch_slot(interner, missing_string(chunk, index + 2 * LOOK_AHEAD)[STRING_HASH]);
    interner_prefetch_string(interner, missing_string(chunk, index + LOOK_AHEAD)[STRING_HASH]);
    const uint32_t *string = missing_string(chunk, index);
    return interner_find(interner, string + STRING_WORDS, string[STRING_LENGTH],
                         string[STRING_HASH]);
}

void chunk_resolve_known(Chunk *chunk, const Interner *interner) {
    uint32_t left = 0;
    for (uint32_t i = 0; i < chunk->missing.count; i++) {
        uint32_t found = look_up(chunk, interner, i);
        if (found) {
            chunk->out.items[missing_string(chunk, i)[STRING_PLACE]] =
                interner_value(interner, found);
        } else {
            chunk->missing.items[left++] = chunk->missing.items[i];
        }
    }
    chunk->missing.count = left;
}

void chunk_resolve_new(Chunk *chunk, Interner *interner, Words *offsets) {
    for (uint32_t i = 0; i < chunk->missing.count; i++) {
        const uint32_t *string = missing_string(chunk, i);
        uint32_t found = look_up(chunk, interner, i);
        if (!found) {
            found = interner_add(interner, string + STRING_WORDS, string[STRING_LENGTH],
                                 string[STRING_HASH],
                                 offsets ? offsets->count : interner_next_offset(interner));
            if (offsets) {
                words_push(offsets, found);
            }
        }
        chunk->out.items[string[STRING_PLACE]] = interner_value(interner, found);
    }
}
