/*
 * Adds a GBZ to a graph. Each record of its GBWT becomes one of the index's, run for run, so no
 * path is followed and the time is that of the file's size. The links are the edges of the records.
 */
#ifndef PDX_MEM_GBZ_GBZ_GRAPH_H
#define PDX_MEM_GBZ_GBZ_GRAPH_H

#include "index/mem/mem.h"

bool mem_add_gbz(pdx_sequence_graph *graph, pdx_source *source, bool segment_names,
                 const pdx_progress *progress, pdx_error *error);

#endif
