/* Disjoint sets as an array: each item has a parent in its set, and a root is its own. */
#ifndef PDX_BASE_UNION_FIND_H
#define PDX_BASE_UNION_FIND_H

#include "index/base/base.h"

/* It halves the way there, so a call takes O(log n), amortised. */
static inline uint32_t pdx_find_root(uint32_t *parents, uint32_t item) {
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

/* False if they were in one set already. */
static inline bool pdx_union(uint32_t *parents, uint32_t a, uint32_t b) {
    a = pdx_find_root(parents, a);
    b = pdx_find_root(parents, b);
    parents[pdx_max(a, b)] = (uint32_t)pdx_min(a, b);
    return a != b;
}

#endif
