/* Disjoint sets as an array: each item names another of its set, and the set's leader itself. */
#ifndef PDX_BASE_UNION_FIND_H
#define PDX_BASE_UNION_FIND_H

#include "index/base/base.h"

/* It halves the way there, so a call takes O(log n), amortised. */
static inline uint32_t pdx_leader_of(uint32_t *leaders, uint32_t item) {
    while (leaders[item] != item)
        item = leaders[item] = leaders[leaders[item]];
    return item;
}

/* False if they were in one set already. */
static inline bool pdx_unite(uint32_t *leaders, uint32_t a, uint32_t b) {
    a = pdx_leader_of(leaders, a);
    b = pdx_leader_of(leaders, b);
    leaders[pdx_max(a, b)] = (uint32_t)pdx_min(a, b);
    return a != b;
}

#endif
