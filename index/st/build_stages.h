/* The stages of building an st index. Each reads the parts of the index that came before it. */
#ifndef PDX_ST_BUILD_STAGES_H
#define PDX_ST_BUILD_STAGES_H

#include "index/st/internal.h"

/* An inner node that a scan of the LCP array has entered and not yet left. */
typedef struct st_open_node {
    uint32_t length;
    uint32_t first_rank;
    uint32_t boundary; /* its first */
    uint32_t note;     /* for the scan's user */
} st_open_node;

/*
 * Visits the suffix tree in post-order without recursion. At each boundary from 1 to the number of
 * leaves: call st_scan_leave until it is false, then st_scan_enter. The root is never left.
 */
typedef struct st_scan {
    const pdx_st *index;
    PDX_VECTOR(st_open_node) path; /* from the root */
    uint32_t first_rank;           /* of the subtree that ended last */
} st_scan;

static inline bool st_scan_begin(st_scan *scan, const pdx_st *index, pdx_error *error) {
    *scan = (st_scan){.index = index};
    return pdx_push(&scan->path, ((st_open_node){.boundary = 1}), error);
}

static inline const st_open_node *st_scan_top(const st_scan *scan) {
    return &scan->path.items[scan->path.count - 1];
}

static inline uint32_t st_scan_length(const st_scan *scan, size_t boundary) {
    return boundary < scan->index->leaves ? scan->index->lcp.values[boundary] : 0;
}

/* Gives a node whose ranks end at the boundary, the deepest first. */
static inline bool st_scan_leave(st_scan *scan, size_t boundary, st_open_node *node) {
    if (st_scan_top(scan)->length <= st_scan_length(scan, boundary))
        return false;
    *node = scan->path.items[--scan->path.count];
    scan->first_rank = node->first_rank;
    return true;
}

/* Makes the boundary's node the top. It gets `note` if it is new. */
static inline bool st_scan_enter(st_scan *scan, size_t boundary, size_t note, pdx_error *error) {
    st_open_node node = {st_scan_length(scan, boundary), scan->first_rank, (uint32_t)boundary,
                         (uint32_t)note};
    scan->first_rank = (uint32_t)boundary;
    return st_scan_top(scan)->length == node.length || pdx_push(&scan->path, node, error);
}

/*
 * Finds the suffix links and numbers the nodes: sets `owners`, `inner` (without labels) and
 * `inner_count`. `leaves_below` is the sum of the numbers of leaves below all inner nodes but the
 * root. The caller frees the arrays, whether this succeeds or not.
 */
bool st_number_nodes(pdx_st *index, uint64_t *leaves_below, pdx_error *error);

/* How many labels st_store_labels would store, in O(n log n) however many they are. */
bool st_count_labels(const pdx_st *index, uint64_t *count, pdx_error *error);

/* Sets `labels`, which the caller frees, and their places in `inner`. There are at most `room`. */
bool st_store_labels(pdx_st *index, size_t room, const pdx_progress *progress, pdx_error *error);

#endif
