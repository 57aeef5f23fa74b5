/* What has been found beyond the nodes where walks join, so that each way on is tried once. */
#ifndef PDX_MEM_SEARCH_EXTENSION_MEMO_H
#define PDX_MEM_SEARCH_EXTENSION_MEMO_H

#include "index/mem/tables/graph.h"

/* All that the rest of a walk depends on. What the options make irrelevant is 0. */
typedef struct mem_state {
    uint32_t y; /* the query position at the end of the step; never 0 */
    uint32_t step;
    uint32_t end;   /* the least query position at which a row may end, or for SMEMs the only one */
    uint32_t nodes; /* of the path so far */
    mem_range visits;
} mem_state;

typedef struct mem_memo_entry {
    mem_state state;
    uint64_t rows;
} mem_memo_entry;

/* All zeros is an empty one. */
typedef struct mem_memo {
    mem_memo_entry *slots; /* open addressing */
    size_t slot_count, count;
} mem_memo;

/* NULL if the state is not known. */
const mem_memo_entry *mem_memo_find(const mem_memo *memo, const mem_state *state);

/* No later state has a position of `passed` or less, so such states are forgotten to make room. */
bool mem_memo_add(mem_memo *memo, const mem_memo_entry *entry, size_t passed, pdx_error *error);

/* Leaves an empty one. */
void mem_memo_free(mem_memo *memo);

#endif
