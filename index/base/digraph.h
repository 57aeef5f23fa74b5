/* A digraph as adjacency arrays. A vertex's heads ascend, without repeats or the vertex itself. */
#ifndef PDX_BASE_DIGRAPH_H
#define PDX_BASE_DIGRAPH_H

#include "index/base/memory.h"

typedef struct pdx_digraph {
    const uint32_t *starts; /* count + 1 offsets into `heads` */
    const uint32_t *heads;
    size_t count;
} pdx_digraph;

/* An arc as one number, which sorts by its tail. */
static inline uint64_t pdx_arc(size_t tail, size_t head) {
    return (uint64_t)tail << 32 | head;
}

static inline uint32_t pdx_arc_tail(uint64_t arc) {
    return (uint32_t)(arc >> 32);
}

static inline uint32_t pdx_arc_head(uint64_t arc) {
    return (uint32_t)arc;
}

static inline size_t pdx_digraph_arcs(const pdx_digraph *graph) {
    return graph->starts[graph->count];
}

static inline size_t pdx_degree(const pdx_digraph *graph, size_t vertex) {
    return graph->starts[vertex + 1] - graph->starts[vertex];
}

static inline const uint32_t *pdx_heads(const pdx_digraph *graph, size_t vertex) {
    return graph->heads + graph->starts[vertex];
}

/* Repeated arcs and self-loops are dropped. Free the result whether these succeed or not. */
bool pdx_digraph_build(pdx_digraph *graph, size_t count, const uint64_t *arcs, size_t arc_count,
                       pdx_error *error);
bool pdx_digraph_reverse(pdx_digraph *reversed, const pdx_digraph *graph, pdx_error *error);
void pdx_digraph_free(pdx_digraph *graph);

/*
 * Numbers the strongly connected components so that no arc leads to a lower number. `components`
 * has room for every vertex.
 */
bool pdx_digraph_components(const pdx_digraph *graph, uint32_t *components, size_t *count,
                            pdx_error *error);

/*
 * A depth-first forest: the vertices in preorder, and each one's parent or PDX_NONE. Roots are
 * tried in the order of `roots`, which lists every vertex, or of their ids if that is NULL.
 */
bool pdx_digraph_search(const pdx_digraph *graph, const uint32_t *roots, uint32_t *preorder,
                        uint32_t *parents, pdx_error *error);

#endif
