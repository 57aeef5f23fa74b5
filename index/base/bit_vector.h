/*
 * A bit vector that finds the next set bit in O(log n / 6) steps, however far away it is.
 * After the bits come summary levels, each with one bit for every non-zero word of the one before.
 */
#ifndef PDX_BASE_BIT_VECTOR_H
#define PDX_BASE_BIT_VECTOR_H

#include "index/base/base.h"

/* How many bits hold every number up to `largest`. At least 1. */
static inline unsigned pdx_bits_for(uint64_t largest) {
    return 64 - (unsigned)__builtin_clzll(largest | 1);
}

/* The words that a vector of `count` bits takes, summaries included. */
size_t pdx_bits_words(size_t count);

static inline void pdx_bits_set(uint64_t *words, size_t at) {
    words[at / 64] |= UINT64_C(1) << (at % 64);
}

/* This and pdx_bits_set also serve for a plain array of bits. */
static inline bool pdx_bits_has(const uint64_t *words, size_t at) {
    return (words[at / 64] >> (at % 64) & 1) != 0;
}

/* Fills the summaries, which start as zeros. Call it once all bits are set. */
void pdx_bits_summarise(uint64_t *words, size_t count);

/* Sets or clears one bit, and keeps the summaries right. */
void pdx_bits_put(uint64_t *words, size_t count, size_t at, bool value);

/* The first set bit at or after `from`, or `count`. Safe on any content. */
size_t pdx_bits_next(const uint64_t *words, size_t count, size_t from);

#endif
