#include "index/base/radix_sort.h"

#include <string.h>

#include "index/base/memory.h"

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

typedef struct pairs {
    uint64_t *keys;
    uint32_t *values;
} pairs;

static void sort_by_digit(pairs from, pairs to, size_t count, unsigned shift) {
    size_t starts[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        starts[(from.keys[i] >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++)
        starts[digit] += starts[digit - 1];
    for (size_t i = 0; i < count; i++) {
        size_t place = starts[(from.keys[i] >> shift) % DIGITS]++;
        to.keys[place] = from.keys[i];
        to.values[place] = from.values[i];
    }
}

bool pdx_sort_pairs(uint64_t *keys, uint32_t *values, size_t count, pdx_error *error) {
    pairs spare = {pdx_allocate_table(count, sizeof *keys, error),
                   pdx_allocate_table(count, sizeof *values, error)};
    bool ok = spare.keys && spare.values;
    uint64_t varying = 0;
    for (size_t i = 1; i < count; i++)
        varying |= keys[i] ^ keys[0];
    pairs sides[2] = {{keys, values}, spare};
    size_t side = 0;
    for (unsigned shift = 0; ok && shift < 64 && varying >> shift != 0; shift += DIGIT_BITS) {
        shift += (unsigned)__builtin_ctzll(varying >> shift);
        sort_by_digit(sides[side], sides[1 - side], count, shift);
        side = 1 - side;
    }
    if (side == 1) {
        memcpy(keys, spare.keys, count * sizeof *keys);
        memcpy(values, spare.values, count * sizeof *values);
    }
    pdx_free(spare.keys);
    pdx_free(spare.values);
    return ok;
}
