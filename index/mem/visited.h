/* The pairs of a query position and a step at which some walk has already entered a node. */
#ifndef PDX_MEM_VISITED_H
#define PDX_MEM_VISITED_H

#include "index/base/error.h"

/* All zeros is an empty set. */
typedef struct mem_visited {
    uint64_t *slots; /* open addressing; 0 is free */
    size_t slot_count, count;
} mem_visited;

/*
 * Adds the pair, and says whether it `is_new`. No later pair has a position of `passed` or less,
 * and `y` is above it, so such pairs are forgotten to make room.
 */
bool mem_visited_add(mem_visited *set, size_t y, uint32_t step, size_t passed, bool *is_new,
                     pdx_error *error);

void mem_visited_clear(mem_visited *set);
void mem_visited_free(mem_visited *set);

#endif
