/*
 * The bridges of a forest, for stabbing and removal. With the edges in the order of their tails, a
 * bridge spans the gaps from one edge to the next with the same letter.
 */
#ifndef PDX_LCP_INTERVAL_STABBING_H
#define PDX_LCP_INTERVAL_STABBING_H

#include "index/lcp/graph.h"

typedef struct lcp_stabbing_word lcp_stabbing_word;

typedef struct lcp_stabbing {
    lcp_stabbing_word *words;
    size_t edges;
    unsigned levels;
    uint32_t zeros[32]; /* by level */
} lcp_stabbing;

/* Free the words whether this succeeds or not. */
bool lcp_stabbing_build(lcp_stabbing *bridges, const lcp_graph *forest, pdx_error *error);

/*
 * A bridge goes by the number that its second edge has when the edges are sorted by letter. This
 * says whether that edge has one still. The first edge with each letter never has.
 */
bool lcp_has_bridge(const lcp_stabbing *bridges, size_t edge);

/* Removes the bridges over the gap before that edge, at most one a letter. Returns how many. */
size_t lcp_stab_and_remove(lcp_stabbing *bridges, size_t gap, uint32_t *removed);

#endif
