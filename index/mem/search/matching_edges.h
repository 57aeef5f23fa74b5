/* Where a query can go on at the end of a node. */
#ifndef PDX_MEM_SEARCH_MATCHING_EDGES_H
#define PDX_MEM_SEARCH_MATCHING_EDGES_H

#include "index/mem/tables/graph.h"

/* Which of the edges from a step lead on with some letter. */
typedef struct mem_matching_edges {
    uint32_t first, end; /* all that do are among these; none if `end` is 0 */
    bool has_other;      /* some edge leads on with another letter */
    mem_place entry;     /* of the first */
} mem_matching_edges;

/* The last answers for steps with many edges. All zeros is an empty one. */
typedef struct mem_edge_cache {
    struct mem_cached_edges {
        uint64_t key;
        mem_matching_edges matching;
    } slots[8];
} mem_edge_cache;

/* For a step whose edges are in a list. Reading a long one takes from `work_left`. */
mem_matching_edges mem_far_edges_matching(mem_edge_cache *cache, const mem_graph *graph,
                                          uint32_t step, unsigned code, int64_t *work_left);

#endif
