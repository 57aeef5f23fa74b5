/*
 * Range minimum in constant time: a sparse table over blocks of 32 values, and a scan of the two
 * partial blocks. The table has (n / 32) log(n / 32) entries. After Bender and Farach-Colton.
 */
#ifndef PDX_BASE_RANGE_MIN_H
#define PDX_BASE_RANGE_MIN_H

#include "index/base/base.h"

typedef struct pdx_range_min {
    const uint32_t *values;
    const uint32_t *table;
    size_t count;
} pdx_range_min;

/* The entries of the table for `count` values. */
size_t pdx_range_min_entries(size_t count);

void pdx_range_min_fill(uint32_t *table, const uint32_t *values, size_t count);

/* The smallest of values[from, to), or UINT32_MAX where that is empty. */
uint32_t pdx_range_min_of(const pdx_range_min *minima, size_t from, size_t to);

/* The first position from `from` on whose value is below `bound`, or the count. O(log distance). */
size_t pdx_range_min_next_below(const pdx_range_min *minima, size_t from, uint64_t bound);

/* The last position up to `from` whose value is below `bound`, or 0. */
size_t pdx_range_min_previous_below(const pdx_range_min *minima, size_t from, uint64_t bound);

#endif
