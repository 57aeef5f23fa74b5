/* Numbers in decimal: small ones from a table, and others eight digits at a time. */
#ifndef PDX_BASE_DIGITS_H
#define PDX_BASE_DIGITS_H

#include <string.h>

#include "index/base/base.h"

enum { PDX_WIDEST_NUMBER = 20, PDX_SMALL_NUMBERS = 1000 };

/* Each number's characters, the first lowest, and in the highest byte how many they are. */
extern const uint32_t pdx_small_numbers[PDX_SMALL_NUMBERS];

/* Of a number below 10^8: a digit a byte, the first lowest. Each step divides all lanes at once. */
static inline uint64_t pdx_eight_digits(uint64_t value) {
    uint64_t fours = value / 10000 | value % 10000 << 32;
    uint64_t high = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    uint64_t twos = high | (fours - 100 * high) << 16;
    high = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return high | (twos - 10 * high) << 8;
}

static inline char *pdx_put_digits(char *out, uint64_t digits, size_t skipped) {
    digits = (digits | UINT64_C(0x3030303030303030)) >> (8 * skipped);
    memcpy(out, &digits, sizeof digits);
    return out + sizeof digits - skipped;
}

/* Returns the end. It may write anywhere in PDX_WIDEST_NUMBER bytes. */
static inline char *pdx_put_number(char *out, uint64_t value) {
    if (value < PDX_SMALL_NUMBERS) {
        uint32_t entry = pdx_small_numbers[value];
        memcpy(out, &entry, sizeof entry);
        return out + (entry >> 24);
    }
    const uint64_t group = 100000000;
    uint64_t lower[2];
    size_t groups = 0;
    for (; value >= group; value /= group)
        lower[groups++] = value % group;
    uint64_t digits = pdx_eight_digits(value);
    out = pdx_put_digits(out, digits, (size_t)__builtin_ctzll(digits | UINT64_C(1) << 56) / 8);
    while (groups > 0)
        out = pdx_put_digits(out, pdx_eight_digits(lower[--groups]), 0);
    return out;
}

#endif
