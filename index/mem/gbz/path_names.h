/* Names the paths of a GBZ as the P and W lines of the same graph are named. */
#ifndef PDX_MEM_GBZ_PATH_NAMES_H
#define PDX_MEM_GBZ_PATH_NAMES_H

#include "index/formats/gbz/gbz.h"
#include "index/formats/sequences/sequence_graph.h"

/* Adds that path of the file to the graph. `name` is scratch. */
bool mem_add_gbz_path(pdx_sequence_graph *graph, const pdx_gbz *gbz, size_t path, pdx_buffer *name,
                      pdx_error *error);

#endif
