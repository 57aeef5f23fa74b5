#include "index/base/sort.h"

#include <stdlib.h>
#include <string.h>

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

static void sort_few(uint32_t *values, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint32_t value = values[i];
        size_t at = i;
        for (; at > 0 && values[at - 1] > value; at--)
            values[at] = values[at - 1];
        values[at] = value;
    }
}

void pdx_sort_u32(uint32_t *values, size_t count, uint32_t *scratch) {
    enum { FEW = 48, DIGITS = 256 };
    if (count <= FEW) {
        sort_few(values, count);
        return;
    }
    uint32_t varying = 0;
    unsigned descends = 0;
    for (size_t i = 1; i < count; i++) {
        varying |= values[i] ^ values[0];
        descends |= values[i] < values[i - 1];
    }
    uint32_t *from = values;
    for (unsigned shift = 0; descends && shift < 32; shift += 8) {
        if ((varying >> shift) % DIGITS == 0)
            continue;
        uint32_t *to = from == values ? scratch : values;
        size_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(from[i] >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++)
            to[starts[(from[i] >> shift) % DIGITS]++] = from[i];
        from = to;
    }
    if (from != values)
        memcpy(values, from, count * sizeof *values);
}

bool pdx_u32s_sort_unique(pdx_u32s *values, pdx_error *error) {
    if (values->count < 2)
        return true;
    if (!pdx_reserve(values, 2 * values->count, error))
        return false;
    uint32_t *items = values->items;
    pdx_sort_u32(items, values->count, items + values->count);
    size_t kept = 1;
    for (size_t i = 1; i < values->count; i++)
        if (items[kept - 1] != items[i])
            items[kept++] = items[i];
    values->count = kept;
    return true;
}

void pdx_sort_by_key(const uint32_t *items, size_t count, const uint32_t *keys, size_t parts,
                     uint32_t *sorted, uint32_t *starts) {
    memset(starts, 0, (parts + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++)
        starts[keys[items ? items[i] : i]]++;
    pdx_counts_to_ends(starts, parts);
    for (size_t i = count; i-- > 0;) {
        uint32_t item = items ? items[i] : (uint32_t)i;
        sorted[--starts[keys[item]]] = item;
    }
}

bool pdx_ascends(const uint32_t *values, size_t count) {
    unsigned descends = 0;
    for (size_t i = 1; i < count; i++)
        descends |= values[i - 1] > values[i];
    return !descends;
}

bool pdx_is_partition(const uint32_t *starts, size_t parts, size_t total) {
    return pdx_ascends(starts, parts + 1) && starts[0] == 0 && starts[parts] == total;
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

void pdx_counts_to_ends(uint32_t *starts, size_t parts) {
    for (size_t i = 1; i <= parts; i++)
        starts[i] += starts[i - 1];
}
