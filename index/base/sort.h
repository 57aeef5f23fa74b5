/* Sorting, and tables of `parts + 1` offsets that cut a sorted array into parts. */
#ifndef PDX_BASE_SORT_H
#define PDX_BASE_SORT_H

#include "index/base/memory.h"

/* qsort that also takes the NULL of an empty vector. */
void pdx_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

/* Sorts, drops repeats and returns how many values remain. */
size_t pdx_sort_unique(uint64_t *values, size_t count);

/* A radix sort. `scratch` has room for `count` values. */
void pdx_sort_u32(uint32_t *values, size_t count, uint32_t *scratch);

/* Sorts and drops repeats. The vector grows to twice its count, for scratch. */
bool pdx_u32s_sort_unique(pdx_u32s *values, pdx_error *error);

/*
 * A stable counting sort of `items`, or of 0 to count - 1 if that is NULL, by keys[item] < parts.
 * `starts` gets the parts + 1 offsets of the keys in `sorted`.
 */
void pdx_sort_by_key(const uint32_t *items, size_t count, const uint32_t *keys, size_t parts,
                     uint32_t *sorted, uint32_t *starts);

/* The first place in ascending values[from, to) that holds at least `wanted`, or `to`. */
static inline size_t pdx_lower_bound(const uint32_t *values, size_t from, size_t to,
                                     uint64_t wanted) {
    size_t count = to - from;
    for (; count > 1; count -= count / 2)
        from += values[from + count / 2 - 1] < wanted ? count / 2 : 0;
    return from + (count == 1 && values[from] < wanted);
}

static inline size_t pdx_lower_bound_u64(const uint64_t *values, size_t from, size_t to,
                                         uint64_t wanted) {
    size_t count = to - from;
    for (; count > 1; count -= count / 2)
        from += values[from + count / 2 - 1] < wanted ? count / 2 : 0;
    return from + (count == 1 && values[from] < wanted);
}

/* Whether ascending values hold `wanted`. */
static inline bool pdx_u32s_has(const pdx_u32s *values, uint32_t wanted) {
    size_t at = pdx_lower_bound(values->items, 0, values->count, wanted);
    return at < values->count && values->items[at] == wanted;
}

/* The part that holds `at`, which is below the total. */
static inline size_t pdx_part_of(const uint32_t *starts, size_t parts, size_t at) {
    return pdx_lower_bound(starts, 1, parts, at + 1) - 1;
}

/* Equal neighbours are allowed. */
bool pdx_ascends(const uint32_t *values, size_t count);

/* Whether the offsets ascend from 0 to `total`. */
bool pdx_is_partition(const uint32_t *starts, size_t parts, size_t total);

/* Whether each value can index an array of `bound` items. */
bool pdx_all_below(const uint32_t *values, size_t count, size_t bound);

/* Turns the size of each part into its offset, and appends the total. */
void pdx_counts_to_starts(uint32_t *starts, size_t parts);

/* Turns sizes, and a 0 after them, into ends. Filling the parts backwards leaves their offsets. */
void pdx_counts_to_ends(uint32_t *starts, size_t parts);

#endif
