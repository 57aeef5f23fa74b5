/* An edge-labelled digraph as adjacency arrays. Its letters are numbered from 1, in order. */
#ifndef PDX_LCP_GRAPH_H
#define PDX_LCP_GRAPH_H

#include "index/base/bit_vector.h"
#include "index/base/digraph.h"
#include "index/formats/edge_labelled/edge_labelled.h"

typedef struct lcp_graph {
    const uint32_t *starts; /* nodes + 1 offsets into `edges` */
    const uint64_t *edges;  /* each node's ascend, without repeats */
    size_t nodes, letters;
} lcp_graph;

/* An edge as one number, which sorts by its letter. */
static inline uint64_t lcp_edge(uint32_t letter, uint32_t head) {
    return pdx_arc(letter, head);
}

static inline uint32_t lcp_letter(uint64_t edge) {
    return pdx_arc_tail(edge);
}

static inline uint32_t lcp_head(uint64_t edge) {
    return pdx_arc_head(edge);
}

static inline size_t lcp_edge_count(const lcp_graph *graph) {
    return graph->starts[graph->nodes];
}

/* A key is the first letters of a string, from the top bits down, with zeros past its end. */
static inline uint64_t lcp_prepend(uint32_t letter, uint64_t key, unsigned bits) {
    return (uint64_t)letter << (64 - bits) | key >> bits;
}

/* Keeps the first `length` letters of a key. */
static inline uint64_t lcp_key_mask(size_t length, unsigned bits) {
    return length > 0 ? UINT64_MAX << (64 - length * bits) : 0;
}

/*
 * Fills in a graph whose `nodes` and `letters` are set. `numbers` gives the letter for each of the
 * edges' codes, or is NULL if they are letters already. Free it whether this succeeds or not.
 */
bool lcp_graph_build(lcp_graph *graph, const pdx_edge *edges, size_t count, const uint32_t *numbers,
                     pdx_error *error);

/* The same for an input, whose distinct codes are put into `alphabet` in order. */
bool lcp_graph_of(lcp_graph *graph, const pdx_edge_labelled *input, pdx_u32s *alphabet,
                  pdx_error *error);

void lcp_graph_free(lcp_graph *graph);

#endif
