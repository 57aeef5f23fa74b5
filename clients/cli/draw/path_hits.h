/* The nodes and arcs of a paths index on which the paths of query trees lie. */
#ifndef PDX_CLI_DRAW_PATH_HITS_H
#define PDX_CLI_DRAW_PATH_HITS_H

#include "index/paths/paths.h"

enum { DRAW_ON_PATH = 1, DRAW_STARTS_PATH = 2 };

typedef struct draw_hits {
    pdx_digraph graph; /* of the index */
    uint8_t *nodes;    /* those two bits */
    bool *arcs;        /* by place among the graph's heads */
    /* Some path repeats a label in a graph with cycles. Only its starts are marked, since a walk
     * that spells it need not be simple. */
    bool has_bare_starts;
} draw_hits;

/* Free the hits whether this succeeds or not. */
bool draw_hits_find(draw_hits *hits, const pdx_paths *index, const pdx_node_labelled *queries,
                    pdx_error *error);

/* The same for the places at which whole motifs lie. */
bool draw_hits_match(draw_hits *hits, const pdx_paths *index, const pdx_node_labelled *motifs,
                     bool possible, pdx_error *error);
void draw_hits_free(draw_hits *hits);

#endif
