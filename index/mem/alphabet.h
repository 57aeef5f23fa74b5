/*
 * The bytes of the indexed text, in their sort order:
 *
 *   0 to 63     a side: it stands before and after each label, and holds the set of letters that
 *               the links put next to that end, as seen along the forward strand
 *   'A' to 'Z'  a letter other than a base. It matches nothing, and is kept for export
 *   a c g t     the bases
 *
 * A query holds the same bases and MEM_NO_BASE for all else, so a comparison with the text stops by
 * itself at an N and at the end of a label.
 *
 * That is for DNA. With another alphabet a side is 0, and a letter is its own byte: in upper case
 * for a protein. Packed, such a letter takes the room of four bases, and all lengths of packed
 * words count in bases.
 */
#ifndef PDX_MEM_ALPHABET_H
#define PDX_MEM_ALPHABET_H

#include "index/base/compare.h"

/* A set of letters: bits 0 to 3 are the bases. */
enum {
    MEM_SET_BASES = 15,
    MEM_SET_N = 16,
    MEM_SET_TURN = 32, /* not a letter: some link here changes strand */
};

enum { MEM_NO_BASE = 0xff };

static inline bool mem_is_side(uint8_t byte) {
    return byte < 64;
}

/* For a byte of the text. */
static inline bool mem_is_base(uint8_t byte) {
    return byte >= 'a';
}

/* 0 to 3 for a, c, g and t. */
static inline unsigned mem_code(uint8_t base) {
    return ((base >> 1) ^ (base >> 2)) & 3U;
}

static inline uint8_t mem_text_byte(char letter) {
    uint8_t lower = (uint8_t)(letter | 0x20);
    if (lower == 'u')
        return 't';
    bool base = lower == 'a' || lower == 'c' || lower == 'g' || lower == 't';
    return base ? lower : (uint8_t)(lower - 0x20);
}

/* The set that a byte of the text stands for. */
static inline unsigned mem_set_of(uint8_t byte) {
    if (mem_is_side(byte))
        return byte;
    return mem_is_base(byte) ? 1U << mem_code(byte) : MEM_SET_N;
}

/* The same set as the other strand sees it. */
static inline unsigned mem_set_complement(unsigned set) {
    const uint64_t mirrored_nibbles = UINT64_C(0xf7b3d591e6a2c480);
    return (set & ~15U) | (unsigned)(mirrored_nibbles >> (4 * (set & 15)) & 15);
}

/* Whether the set matches a byte of a query. */
static inline bool mem_set_has(unsigned set, uint8_t letter) {
    return letter != MEM_NO_BASE && (set >> mem_code(letter) & 1);
}

/* Whether it holds two letters or more. */
static inline bool mem_set_forks(unsigned set) {
    set &= MEM_SET_BASES | MEM_SET_N;
    return (set & (set - 1)) != 0;
}

/* A packed word holds two bits a letter, the first letter highest. This packs eight bytes. */
static inline unsigned mem_pack8(uint64_t bytes) {
    const uint32_t gather = 0x40100401;
    uint64_t codes = ((bytes >> 1) ^ (bytes >> 2)) & UINT64_C(0x0303030303030303);
    return ((uint32_t)codes * gather >> 24) << 8 | (uint32_t)(codes >> 32) * gather >> 24;
}

/* Eight letters of an alphabet other than DNA. */
static inline uint64_t mem_word_of_bytes(const uint8_t *bytes) {
    return __builtin_bswap64(pdx_load_word(bytes));
}

/* The first `letters` letters of a packed word, 1 to 31 of them, as a number. */
static inline uint64_t mem_word_code(uint64_t word, size_t letters) {
    return word >> (64 - 2 * letters);
}

/* The word with all letters after the first `letters` made zero. */
static inline uint64_t mem_word_prefix(uint64_t word, size_t letters) {
    return word & ~(UINT64_MAX >> (2 * letters));
}

/* How many letters two packed words share from their starts, at most 31. */
static inline size_t mem_word_shared(uint64_t a, uint64_t b) {
    return (size_t)__builtin_clzll((a ^ b) | 1) / 2;
}

/* The reverse complement of the first `letters` letters. */
static inline uint64_t mem_word_flip(uint64_t word, size_t letters) {
    word = __builtin_bswap64(~word);
    word = (word >> 4 & UINT64_C(0x0f0f0f0f0f0f0f0f)) | (word & UINT64_C(0x0f0f0f0f0f0f0f0f)) << 4;
    word = (word >> 2 & UINT64_C(0x3333333333333333)) | (word & UINT64_C(0x3333333333333333)) << 2;
    return word << (64 - 2 * letters);
}

#endif
