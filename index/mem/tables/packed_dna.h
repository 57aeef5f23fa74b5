/*
 * DNA at two bits a letter: A, C, G and T are 0 to 3, and the first letter of a byte or a word is
 * its lowest. A packed string has MEM_PAD letters of padding at each end, so that whole words can
 * be read around any of its letters.
 */
#ifndef PDX_MEM_PACKED_DNA_H
#define PDX_MEM_PACKED_DNA_H

#include "index/base/common_prefix.h"

/* A word that is read at any letter holds 29. Comparisons take 28, which is seven whole bytes. */
enum { MEM_PAD = 64, MEM_WORD_LETTERS = 29, MEM_COMPARED_LETTERS = 28 };

/* Whether the byte is A, C, G, T or U, in either case. */
static inline bool mem_is_base(char letter) {
    const uint32_t bases = 1U | 1U << ('c' - 'a') | 1U << ('g' - 'a') | 3U << ('t' - 'a');
    unsigned rank = (unsigned)((uint8_t)letter | 0x20) - 'a';
    return rank < 26 && (bases >> rank & 1);
}

static inline unsigned mem_base_code(char base) {
    return (((uint8_t)base >> 1) ^ ((uint8_t)base >> 2)) & 3U;
}

static inline unsigned mem_packed_letter(const uint8_t *packed, size_t at) {
    return (unsigned)packed[at / 4] >> (2 * (at % 4)) & 3U;
}

/* The letters from `at` on, the first lowest. */
static inline uint64_t mem_packed_from(const uint8_t *packed, size_t at) {
    return pdx_load_word(packed + at / 4) >> (2 * (at % 4));
}

/* The letters before `end`, the last highest. */
static inline uint64_t mem_packed_before(const uint8_t *packed, size_t end) {
    return pdx_load_word(packed + (end + 3) / 4 - 8) << (2 * (-end % 4));
}

/* The first `letters` of a word, fewer than 32. */
static inline uint64_t mem_word_prefix(uint64_t word, size_t letters) {
    return word & ((UINT64_C(1) << (2 * letters)) - 1);
}

/* The reverse complement of all 32 letters. */
static inline uint64_t mem_word_flip(uint64_t word) {
    word = __builtin_bswap64(~word);
    word = (word >> 4 & UINT64_C(0x0f0f0f0f0f0f0f0f)) | (word & UINT64_C(0x0f0f0f0f0f0f0f0f)) << 4;
    return (word >> 2 & UINT64_C(0x3333333333333333)) | (word & UINT64_C(0x3333333333333333)) << 2;
}

/* The reverse complement of the first `letters`, 1 to 32. */
static inline uint64_t mem_word_flip_first(uint64_t word, size_t letters) {
    return mem_word_flip(word) >> (64 - 2 * letters);
}

/* How far a[i...] and b[j...] agree, at most `limit`. */
static inline size_t mem_packed_common_prefix(const uint8_t *a, size_t i, const uint8_t *b,
                                              size_t j, size_t limit) {
    for (size_t done = 0; done < limit; done += MEM_COMPARED_LETTERS) {
        uint64_t differ = (mem_packed_from(a, i + done) ^ mem_packed_from(b, j + done)) << 8;
        if (differ != 0)
            return pdx_min(limit, done + (size_t)__builtin_ctzll(differ) / 2 - 4);
    }
    return limit;
}

/* The same for the letters before a[i] and b[j]. */
static inline size_t mem_packed_common_suffix(const uint8_t *a, size_t i, const uint8_t *b,
                                              size_t j, size_t limit) {
    for (size_t done = 0; done < limit; done += MEM_COMPARED_LETTERS) {
        uint64_t differ = (mem_packed_before(a, i - done) ^ mem_packed_before(b, j - done)) >> 8;
        if (differ != 0)
            return pdx_min(limit, done + (size_t)__builtin_clzll(differ) / 2 - 4);
    }
    return limit;
}

#endif
