#include "index/base/sort.h"

#include <stdlib.h>

void pdx_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, size, compare);
}

static int compare_values(const void *a, const void *b) {
    return pdx_order(*(const uint64_t *)a, *(const uint64_t *)b);
}

static void insertion_sort(uint64_t *values, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint64_t value = values[i];
        size_t at = i;
        for (; at > 0 && values[at - 1] > value; at--)
            values[at] = values[at - 1];
        values[at] = value;
    }
}

size_t pdx_sort_unique(uint64_t *values, size_t count) {
    enum { FEW = 32 };
    if (count <= FEW)
        insertion_sort(values, count);
    else
        pdx_sort(values, count, sizeof *values, compare_values);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || values[kept - 1] != values[i])
            values[kept++] = values[i];
    return kept;
}

bool pdx_is_partition(const uint32_t *starts, size_t parts, size_t total) {
    unsigned descends = 0;
    for (size_t i = 0; i < parts; i++)
        descends |= starts[i] > starts[i + 1];
    return !descends && starts[0] == 0 && starts[parts] == total;
}

bool pdx_all_below(const uint32_t *values, size_t count, size_t bound) {
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = values[i] > largest ? values[i] : largest;
    return count == 0 || largest < bound;
}

void pdx_counts_to_starts(uint32_t *starts, size_t parts) {
    uint32_t total = 0;
    for (size_t i = 0; i < parts; i++) {
        uint32_t count = starts[i];
        starts[i] = total;
        total += count;
    }
    starts[parts] = total;
}
