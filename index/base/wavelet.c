#include "index/base/wavelet.h"

#include <string.h>

#include "index/base/bit_vector.h"
#include "index/base/memory.h"

static size_t level_words(size_t count) {
    return count / 64 + 1;
}

size_t pdx_wavelet_words(size_t count) {
    return pdx_bits_for(count) * level_words(count);
}

/* Writes one bit of each value, and moves the values that have it behind the others. */
static void fill_level(pdx_wavelet_word *words, uint32_t *values, uint32_t *spare, size_t count,
                       size_t bit) {
    size_t zeros = 0;
    size_t ones = 0;
    for (size_t word = 0; word < level_words(count); word++) {
        uint64_t bits = 0;
        words[word].ones_before = (uint32_t)ones;
        for (size_t i = 64 * word, end = pdx_min(i + 64, count); i < end; i++) {
            uint32_t value = values[i];
            uint64_t set = value >> bit & 1;
            bits |= set << (i % 64);
            values[zeros] = spare[ones] = value;
            zeros += !set;
            ones += set;
        }
        words[word].bits = bits;
    }
    memcpy(values + zeros, spare, ones * sizeof *values);
}

bool pdx_wavelet_build(pdx_wavelet *wavelet, const uint32_t *values, size_t count,
                       pdx_error *error) {
    pdx_wavelet_word *words = pdx_allocate_table(pdx_wavelet_words(count), sizeof *words, error);
    uint32_t *sorted = words ? pdx_allocate_table(2 * count, sizeof *sorted, error) : NULL;
    *wavelet = (pdx_wavelet){words, count};
    if (!sorted)
        return false;
    memcpy(sorted, values, count * sizeof *values);
    for (size_t bit = pdx_bits_for(count); bit-- > 0;)
        fill_level(words + bit * level_words(count), sorted, sorted + count, count, bit);
    pdx_free(sorted);
    return true;
}

typedef struct node_range {
    size_t begin, end;
} node_range;

static size_t ones_before(const pdx_wavelet_word *level, size_t at) {
    const pdx_wavelet_word *word = &level[at / 64];
    uint64_t below = word->bits & ((UINT64_C(1) << (at % 64)) - 1);
    return pdx_min(at, word->ones_before + (size_t)__builtin_popcountll(below));
}

/*
 * Where the values of a range go at the next level: halves[0] without the bit, halves[1] with it.
 */
static void split(const pdx_wavelet *wavelet, size_t bit, node_range range, node_range *halves) {
    const pdx_wavelet_word *level = wavelet->words + bit * level_words(wavelet->count);
    size_t zeros = wavelet->count - ones_before(level, wavelet->count);
    size_t first = ones_before(level, range.begin);
    size_t last = ones_before(level, range.end);
    halves[0] = (node_range){range.begin - first, range.end - last};
    halves[1] = (node_range){zeros + first, pdx_min(zeros + last, wavelet->count)};
}

static bool is_empty(node_range range) {
    return range.begin >= range.end;
}

/*
 * Whether the range has a value whose last `bits` bits are at or above (or below) those of `bound`.
 */
static bool any_beyond(const pdx_wavelet *wavelet, size_t bits, node_range range, size_t bound,
                       bool above) {
    while (bits-- > 0 && !is_empty(range)) {
        node_range halves[2];
        split(wavelet, bits, range, halves);
        bool side = bound >> bits & 1;
        if (side != above && !is_empty(halves[above]))
            return true;
        range = halves[side];
    }
    return !is_empty(range);
}

bool pdx_wavelet_any(const pdx_wavelet *wavelet, size_t begin, size_t end, size_t least,
                     size_t most) {
    node_range range = {begin, end};
    most = pdx_min(most, wavelet->count);
    if (least > most)
        return false;
    for (size_t bit = pdx_bits_for(wavelet->count); bit-- > 0 && !is_empty(range);) {
        node_range halves[2];
        split(wavelet, bit, range, halves);
        if ((least ^ most) >> bit & 1)
            return any_beyond(wavelet, bit, halves[0], least, true) ||
                   any_beyond(wavelet, bit, halves[1], most, false);
        range = halves[least >> bit & 1];
    }
    return !is_empty(range);
}
