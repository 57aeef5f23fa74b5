#include "index/base/range_min.h"

enum { BLOCK = 32 };

static size_t floor_log2(size_t value) {
    return 63 - (size_t)__builtin_clzll(value);
}

static uint32_t smaller(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static uint32_t scan(const uint32_t *values, size_t from, size_t to) {
    uint32_t least = UINT32_MAX;
    for (size_t i = from; i < to; i++)
        least = smaller(least, values[i]);
    return least;
}

size_t pdx_range_min_entries(size_t count) {
    size_t blocks = count / BLOCK;
    return blocks > 0 ? blocks * (floor_log2(blocks) + 1) : 0;
}

/* Entry b of row r is the minimum of blocks b to b + 2^r, as far as they exist. */
void pdx_range_min_fill(uint32_t *table, const uint32_t *values, size_t count) {
    size_t blocks = count / BLOCK;
    for (size_t b = 0; b < blocks; b++)
        table[b] = scan(values, b * BLOCK, (b + 1) * BLOCK);
    for (size_t half = 1; 2 * half <= blocks; half *= 2, table += blocks)
        for (size_t b = 0; b < blocks; b++)
            table[blocks + b] = smaller(table[b], table[pdx_min(b + half, blocks - 1)]);
}

uint32_t pdx_range_min_of(const pdx_range_min *minima, size_t from, size_t to) {
    size_t first = (from + BLOCK - 1) / BLOCK;
    size_t last = to / BLOCK;
    if (first >= last)
        return scan(minima->values, from, to);
    size_t level = floor_log2(last - first);
    const uint32_t *row = minima->table + level * (minima->count / BLOCK);
    uint32_t ends =
        smaller(scan(minima->values, from, first * BLOCK), scan(minima->values, last * BLOCK, to));
    return smaller(ends, smaller(row[first], row[last - ((size_t)1 << level)]));
}

/*
 * How many of the `room` blocks from `edge` on, or before it, hold nothing below `bound`. The steps
 * double while they succeed, and then halve.
 */
static size_t blocks_to_skip(const pdx_range_min *minima, size_t edge, size_t room, bool backwards,
                             uint64_t bound) {
    size_t skipped = 0;
    bool growing = true;
    for (size_t level = 0; level != SIZE_MAX; level = growing ? level + 1 : level - 1) {
        size_t span = (size_t)1 << level;
        size_t first = backwards ? edge - skipped - span : edge + skipped;
        if (span <= room - skipped &&
            minima->table[level * (minima->count / BLOCK) + first] >= bound)
            skipped += span;
        else
            growing = false;
    }
    return skipped;
}

size_t pdx_range_min_next_below(const pdx_range_min *minima, size_t from, uint64_t bound) {
    for (size_t at = from; at < minima->count; at++) {
        if (at % BLOCK == 0 && at > from)
            at += BLOCK * blocks_to_skip(minima, at / BLOCK, minima->count / BLOCK - at / BLOCK,
                                         false, bound);
        if (at < minima->count && minima->values[at] < bound)
            return at;
    }
    return minima->count;
}

size_t pdx_range_min_previous_below(const pdx_range_min *minima, size_t from, uint64_t bound) {
    for (size_t end = from + 1; end > 0; end--) {
        if (end % BLOCK == 0 && end <= from)
            end -= BLOCK * blocks_to_skip(minima, end / BLOCK, end / BLOCK, true, bound);
        if (end == 0 || minima->values[end - 1] < bound)
            return end - (end > 0);
    }
    return 0;
}
