/*
 * On a graph of short nodes, most of a match passes nodes that it fills and from which just one
 * edge leads on. This passes those quickly, and leaves every other node to its caller.
 */
#ifndef PDX_MEM_SEARCH_UNBRANCHED_RUN_H
#define PDX_MEM_SEARCH_UNBRANCHED_RUN_H

#include "index/mem/search/context.h"

enum { MEM_PASSED_AT_ONCE = 64 };

typedef struct mem_passed_node {
    uint32_t step;
    uint32_t y; /* the query position after it */
} mem_passed_node;

/* A strand of a DNA query, with position x at `place`. */
typedef struct mem_unbranched_run {
    const mem_query *query;
    bool strand;
    bool stops_at_forks; /* also where another letter could follow */
    size_t x, limit;
    mem_place place;
} mem_unbranched_run;

/* Whether the node can be one to pass, with so many letters of the query left. */
static inline bool mem_may_pass(const mem_graph *graph, mem_place place, size_t letters) {
    uint32_t count = graph->nodes[place.step >> 1].edges[place.step & 1] >> MEM_EDGE_BITS;
    return mem_is_dna(graph) && count - 1 < 2 && mem_room(graph, place) < letters;
}

/* Moves x and `place` past up to MEM_PASSED_AT_ONCE nodes, and lists them. The next letter matches.
 */
size_t mem_pass_unbranched(mem_unbranched_run *run, mem_context *context, mem_passed_node *passed);

#endif
