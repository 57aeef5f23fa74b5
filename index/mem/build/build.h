/* The build of a graph that is final: checked, and cut to its shard. */
#ifndef PDX_MEM_BUILD_H
#define PDX_MEM_BUILD_H

#include "index/mem/references/references.h"

/* Adds every section but that of a shard. It frees parts of `input` as it is done with them. */
bool mem_write_graph_index(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                           mem_reference_kind references, pdx_writer *writer,
                           const pdx_progress *progress, pdx_error *error);

#endif
