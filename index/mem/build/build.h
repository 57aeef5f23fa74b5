/* The build of a graph that is final: checked, and cut to its shard. */
#ifndef PDX_MEM_BUILD_H
#define PDX_MEM_BUILD_H

#include "index/mem/mem.h"

/* Adds every section but that of a shard. It frees the letters and the steps of `input`. */
bool mem_write_graph_index(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                           pdx_writer *writer, const pdx_progress *progress, pdx_error *error);

#endif
