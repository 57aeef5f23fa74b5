/*
 * A read that follows a graph has a hit in every window, but a row starts only where the read stops
 * agreeing to the left, or the graph forks. The sieve is a Bloom filter of the strings at which
 * that can be: one letter of the read, then the first MEM_SIEVE_LETTERS of the row. It spares the
 * windows without one their look-up. It has to stay in the cache, so only a small graph has it.
 */
#ifndef PDX_MEM_SIEVE_H
#define PDX_MEM_SIEVE_H

#include "index/mem/contexts.h"

enum { MEM_SIEVE_LETTERS = 12 };

typedef struct mem_sieve {
    const uint64_t *words;
    size_t count; /* 0 without a sieve */
} mem_sieve;

/* Adds its section, if the graph gains by one. */
bool mem_sieve_write(const mem_graph *graph, const mem_contexts *contexts, pdx_writer *writer,
                     pdx_error *error);
bool mem_sieve_open(mem_sieve *sieve, const pdx_store *store, pdx_error *error);

/* Three bits of one word stand for a string. */
typedef struct mem_sieve_spot {
    size_t word;
    uint64_t bits;
} mem_sieve_spot;

/* `letters` is packed, and starts with the letter before the row. */
static inline mem_sieve_spot mem_sieve_spot_of(uint64_t letters, size_t words) {
    uint64_t hash = mem_word_code(letters, 1 + MEM_SIEVE_LETTERS) * UINT64_C(0x9e3779b97f4a7c15);
    return (mem_sieve_spot){(hash >> 44) * words >> 20, UINT64_C(1) << (hash >> 38 & 63) |
                                                            UINT64_C(1) << (hash >> 32 & 63) |
                                                            UINT64_C(1) << (hash >> 26 & 63)};
}

/* Whether a row may start at one of `width` positions. `letters` starts just before the first. */
static inline bool mem_sieve_passes(mem_sieve sieve, uint64_t letters, size_t width) {
    bool passes = false;
    for (size_t i = 0; i < width; i++, letters <<= 2) {
        mem_sieve_spot spot = mem_sieve_spot_of(letters, sieve.count);
        passes |= (sieve.words[spot.word] & spot.bits) == spot.bits;
    }
    return passes;
}

#endif
