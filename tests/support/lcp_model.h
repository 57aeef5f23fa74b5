/* Edge-labelled graphs, and what an lcp index must say of them, by brute force. */
#ifndef PDX_TESTS_SUPPORT_LCP_MODEL_H
#define PDX_TESTS_SUPPORT_LCP_MODEL_H

#include "tests/support/indexes.h"

/* Its letters count from 0 and are written A, C, G, T, and then as characters from U+0100 on. */
typedef struct lcp_model {
    size_t nodes, letters;
    PDX_VECTOR(pdx_edge) edges;
} lcp_model;

lcp_model *lcp_new(size_t nodes, size_t letters);
void lcp_add(lcp_model *graph, size_t tail, size_t head, size_t letter);
lcp_model *lcp_random(size_t nodes, size_t edges, size_t letters);

/* An edge list in which node v is named v, and has that id. */
const char *lcp_text(const lcp_model *graph);

/* Requires the order, the array and `between` of an index whose node ids are the model's. */
void check_lcp_strings(const pdx_index *index, const lcp_model *graph);

/* Requires the matching statistics of some walks with mistakes. */
void check_lcp_matches(const pdx_index *index, const lcp_model *graph, size_t length);

/* The index's matching statistics. */
pdx_run lcp_lengths(const pdx_index *index, const char *pattern);

#endif
