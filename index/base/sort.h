/* Sorting, and tables of `parts + 1` offsets that cut a sorted array into parts. */
#ifndef PDX_BASE_SORT_H
#define PDX_BASE_SORT_H

#include "index/base/base.h"

/* qsort that also takes the NULL of an empty vector. */
void pdx_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

/* Sorts, drops repeats and returns how many values remain. */
size_t pdx_sort_unique(uint64_t *values, size_t count);

/* Whether the offsets ascend from 0 to `total`. */
bool pdx_is_partition(const uint32_t *starts, size_t parts, size_t total);

/* Whether each value can index an array of `bound` items. */
bool pdx_all_below(const uint32_t *values, size_t count, size_t bound);

/* Turns the size of each part into its offset, and appends the total. */
void pdx_counts_to_starts(uint32_t *starts, size_t parts);

#endif
