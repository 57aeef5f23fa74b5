/* --max-memory: what a build will need at its peak, worked out before it is taken. */
#ifndef PDX_MEM_BUDGET_H
#define PDX_MEM_BUDGET_H

#include "index/mem/tables/graph.h"

/* What the graph as read holds, and the program itself. */
uint64_t mem_input_bytes(const pdx_sequence_graph *input);

/* PDX_TOO_LARGE if there is a limit, and the bytes pass it. */
bool mem_budget_allows(uint64_t max_memory, uint64_t bytes, pdx_error *error);

/*
 * How many contexts fit beside the rest of the build. Fails, naming the costliest region, if not
 * even those of the smallest fanout do.
 */
bool mem_budget_contexts(const mem_graph *graph, const pdx_sequence_graph *input,
                         uint64_t max_memory, size_t *most, pdx_error *error);

#endif
