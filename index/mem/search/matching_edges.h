/* Where a query can go on at the end of a node. */
#ifndef PDX_MEM_SEARCH_MATCHING_EDGES_H
#define PDX_MEM_SEARCH_MATCHING_EDGES_H

#include "index/mem/tables/graph.h"

/* Which of the edges from a step lead on with some letter. */
typedef struct mem_onward {
    uint32_t first, end; /* all that do are among these; none if `end` is 0 */
    bool has_other;      /* some edge leads on with another letter */
    mem_place entry;     /* of the first */
} mem_onward;

/* The last answers for steps with many edges. All zeros is an empty one. */
typedef struct mem_onward_cache {
    struct mem_cached_onward {
        uint64_t key;
        mem_onward onward;
    } slots[8];
} mem_onward_cache;

/* For a step whose edges are in a list. Reading a long one takes from `work_left`. */
mem_onward mem_onward_far(mem_onward_cache *cache, const mem_graph *graph, uint32_t step,
                          unsigned code, int64_t *work_left);

#endif
