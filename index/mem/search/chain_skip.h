/* Carries a match along a chain (tables/chains.h) in one comparison, and not node by node. */
#ifndef PDX_MEM_SEARCH_CHAIN_SKIP_H
#define PDX_MEM_SEARCH_CHAIN_SKIP_H

#include "index/mem/search/context.h"

/* A match that has just filled a step. */
typedef struct mem_filled_step {
    uint32_t step;
    size_t y; /* the query position after it */
} mem_filled_step;

/* Whether a skip is worth trying after the step, with so many letters of the query left. */
static inline bool mem_may_skip(const mem_context *context, uint32_t step, size_t letters) {
    return letters >= context->least_to_skip && mem_is_chained(&context->index->chains, step >> 1);
}

/*
 * Moves on to the last step of the chain that a strand of the query fills, up to position `limit`.
 * Returns the number of steps moved. With `haplotypes` or `forward_only` it stays in its piece.
 */
size_t mem_skip_chain(mem_context *context, const mem_query *query, bool strand, size_t limit,
                      mem_filled_step *filled);

#endif
