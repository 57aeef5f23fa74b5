/*
 * A wavelet matrix: whether a range of an array holds a value in a range, in O(log n) steps and
 * 1.5 bits for each bit of the values. Each level is one bit of every value, after a stable sort
 * by the bits before it. Claude, Navarro and Ordonez, The wavelet matrix, Information Systems 2015.
 */
#ifndef PDX_BASE_WAVELET_H
#define PDX_BASE_WAVELET_H

#include "index/base/error.h"

typedef struct __attribute__((packed)) pdx_wavelet_word {
    uint64_t bits;
    uint32_t ones_before;
} pdx_wavelet_word;

/* Of `count` values, each below `count`. */
typedef struct pdx_wavelet {
    const pdx_wavelet_word *words;
    size_t count;
} pdx_wavelet;

size_t pdx_wavelet_words(size_t count);

/* The caller frees the words, whether this succeeds or not. */
bool pdx_wavelet_build(pdx_wavelet *wavelet, const uint32_t *values, size_t count,
                       pdx_error *error);

/* Whether values[begin, end) holds one from `least` to `most`. Safe on any words. */
bool pdx_wavelet_any(const pdx_wavelet *wavelet, size_t begin, size_t end, size_t least,
                     size_t most);

#endif
