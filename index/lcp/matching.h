/* The two ways to carry the longest match of a pattern on by a letter. */
#ifndef PDX_LCP_MATCHING_H
#define PDX_LCP_MATCHING_H

#include "index/lcp/internal.h"

/* On a Wheeler graph: the states at which the match ends. */
typedef struct lcp_interval {
    uint32_t first, last;
    uint32_t length;
    /* What the reversed match shares with the first one's infimum, and the last one's supremum. */
    uint32_t shared[2];
} lcp_interval;

/* That of the empty match. */
static inline lcp_interval lcp_whole_interval(const pdx_lcp *index) {
    return (lcp_interval){.last = (uint32_t)index->names.count - 1};
}

void lcp_interval_extend(const pdx_lcp *index, lcp_interval *match, uint32_t letter);

/* The nodes at which a match as long as a context ends. */
typedef struct lcp_node_set {
    const uint32_t *nodes;
    size_t count;
    pdx_u32s extras; /* by node: how much longer its longest match is. Its count is those set */
} lcp_node_set;

/* On any graph. All zeros is a new one. */
typedef struct lcp_frontier {
    uint64_t key; /* of the last letters */
    size_t known; /* how many of those there are, up to a context's length */
    uint32_t length;
    lcp_node_set before, now;
    /* Where the step from one set to the other stands: at a node, and past some of its edges. */
    uint32_t letter;
    size_t node, passed;
} lcp_frontier;

/* Goes back to the empty match. */
void lcp_frontier_clear(lcp_frontier *frontier);
void lcp_frontier_free(lcp_frontier *frontier);

/* Starts on a letter. Its `length` is known once lcp_frontier_go_on has returned true. */
bool lcp_frontier_begin(const pdx_lcp *index, lcp_frontier *frontier, uint32_t letter,
                        pdx_error *error);

/* False if it is time to pause, by pdx_pauses. */
bool lcp_frontier_go_on(const pdx_lcp *index, lcp_frontier *frontier, size_t *work);

/* The first transition with the letter from that state or a later one. */
size_t lcp_first_from(const lcp_wheeler *wheeler, uint32_t letter, size_t state);

#endif
