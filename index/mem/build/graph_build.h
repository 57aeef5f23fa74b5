/* From the graph as it was read to the graph as queries walk it. */
#ifndef PDX_MEM_GRAPH_BUILD_H
#define PDX_MEM_GRAPH_BUILD_H

#include "index/mem/tables/graph.h"

/* Free the result whether this succeeds or not. */
bool mem_graph_build(mem_graph *graph, const pdx_sequence_graph *input, pdx_error *error);
void mem_graph_free(mem_graph *graph);

#endif
