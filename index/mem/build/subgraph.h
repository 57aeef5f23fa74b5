/* Copies whole components of a graph, with their paths and what is known of their references. */
#ifndef PDX_MEM_BUILD_SUBGRAPH_H
#define PDX_MEM_BUILD_SUBGRAPH_H

#include "index/mem/mem.h"

/* `ids` gives each node its number in the empty graph `part`, or PDX_NONE. The numbers ascend. */
bool mem_copy_subgraph(const pdx_sequence_graph *whole, const uint32_t *ids,
                       pdx_sequence_graph *part, pdx_error *error);

#endif
