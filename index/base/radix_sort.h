/* Sorting wide keys together with what they belong to. */
#ifndef PDX_BASE_RADIX_SORT_H
#define PDX_BASE_RADIX_SORT_H

#include "index/base/error.h"

/* A stable radix sort by key, in which each value stays beside its key. It copies both arrays. */
bool pdx_sort_pairs(uint64_t *keys, uint32_t *values, size_t count, pdx_error *error);

#endif
