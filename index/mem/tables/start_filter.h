/*
 * A read that follows a graph has a hit in every window, but a row starts only where the read stops
 * agreeing to the left, or the graph forks. This is a Bloom filter of the strings at which that can
 * be: one letter of the read, then the first MEM_FILTER_LETTERS of the row. It spares the windows
 * without one their look-up. It has to stay in the cache, so only a small graph has it.
 */
#ifndef PDX_MEM_START_FILTER_H
#define PDX_MEM_START_FILTER_H

#include "index/mem/tables/graph.h"

enum { MEM_FILTER_LETTERS = 12 };

typedef struct mem_start_filter {
    const uint64_t *words;
    size_t count; /* 0 without a filter */
} mem_start_filter;

static inline bool mem_start_filter_open(mem_start_filter *filter, const pdx_store *store,
                                         pdx_error *error) {
    return !pdx_store_has(store, "start_filter") ||
           pdx_store_get(store, "start_filter", filter->words, &filter->count, error);
}

/* Three bits of one word stand for a string. */
typedef struct mem_filter_spot {
    size_t word;
    uint8_t bits[3];
} mem_filter_spot;

/* `letters` is packed, and starts with the letter before the row. */
static inline mem_filter_spot mem_filter_spot_of(uint64_t letters, size_t words) {
    uint64_t hash = mem_word_prefix(letters, 1 + MEM_FILTER_LETTERS) * UINT64_C(0x9e3779b97f4a7c15);
    return (mem_filter_spot){(hash >> 44) * words >> 20,
                             {hash >> 38 & 63, hash >> 32 & 63, hash >> 26 & 63}};
}

/* Whether a row may start at one of `count` positions. `letters` starts just before the first. */
static inline bool mem_start_filter_passes(mem_start_filter filter, uint64_t letters,
                                           size_t count) {
    uint64_t passes = 0;
    for (size_t i = 0; i < count; i++, letters >>= 2) {
        mem_filter_spot spot = mem_filter_spot_of(letters, filter.count);
        const uint64_t word = filter.words[spot.word];
        passes |= word >> spot.bits[0] & word >> spot.bits[1] & word >> spot.bits[2];
    }
    return passes & 1;
}

#endif
