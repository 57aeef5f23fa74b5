/*
 * The nodes at which a motif may lie. Each downward path of the motif must occur, so the index of
 * paths gives the starts of the one that has the fewest. A word with a few meanings gives a path
 * for each, and below any vaguer word a new path begins.
 */
#ifndef PDX_PATHS_MATCH_FILTER_H
#define PDX_PATHS_MATCH_FILTER_H

#include "index/paths/match/motif.h"

/* The paths of the index that end as a node of the motif does. There are none if it is too vague.
 */
typedef struct paths_node_paths {
    uint32_t first, count; /* among the filter's `paths` */
    bool is_vague;
} paths_node_paths;

/* Set `search`, and leave the rest zeros. */
typedef struct paths_filter {
    pdx_paths_search *search;
    PDX_VECTOR(paths_match) paths;
    PDX_VECTOR(paths_node_paths) by_node;
    size_t next;     /* node of the motif; and then path of the chosen one */
    uint32_t chosen; /* PDX_NONE while every node of the index is a candidate */
    uint64_t least_cost;
    bool is_gathering;
    pdx_u32s gathered;
    pdx_run candidates; /* ascending, once it is done. Without items, they are all nodes */
} paths_filter;

void paths_filter_begin(paths_filter *filter);
pdx_event paths_filter_run(paths_filter *filter, const paths_motif *motif, pdx_error *error);

size_t paths_filter_bytes(const paths_filter *filter);
void paths_filter_free(paths_filter *filter);

#endif
