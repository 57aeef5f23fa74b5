/*
 * The steps that build an lcp index. A forest here is the paper's Wheeler pseudoforest: a graph in
 * which at most one edge enters each node, and whose nodes are numbered in a Wheeler order. So each
 * has one string, and the strings ascend.
 */
#ifndef PDX_LCP_BUILD_STAGES_H
#define PDX_LCP_BUILD_STAGES_H

#include "index/lcp/internal.h"

/*
 * Step 1. Makes the forest of the distinct infima and suprema, and gives each of the graph's
 * strings its node there as its rank. Free the forest whether this succeeds or not.
 */
bool lcp_rank(const lcp_graph *graph, uint32_t *ranks, lcp_graph *forest, pdx_error *error);

/* Step 2. For each node, what its string shares with the one before: infinite if they are equal. */
bool lcp_compare_forest(const lcp_graph *forest, uint32_t *values, pdx_error *error);

/* As in pdx_lcp. */
typedef struct lcp_arrays {
    uint32_t *order, *places, *lengths, *values;
    size_t count;
} lcp_arrays;

/* Step 3. Fills in arrays whose `count` is set. Free them whether this succeeds or not. */
bool lcp_map_back(const lcp_graph *forest, const uint32_t *forest_values, const uint32_t *ranks,
                  lcp_arrays *arrays, pdx_error *error);
void lcp_arrays_free(lcp_arrays *arrays);

/* Writes the transitions if the order of the strings shows that the graph is a Wheeler graph. */
bool lcp_write_wheeler(const lcp_graph *graph, const lcp_arrays *arrays, bool *is_wheeler,
                       pdx_writer *writer, pdx_error *error);

/* Writes the graph and its contexts, whose `length` it chooses. */
bool lcp_write_contexts(const lcp_graph *graph, uint32_t *length, pdx_writer *writer,
                        pdx_error *error);

#endif
