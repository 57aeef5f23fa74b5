/*
 * The Elastic Founder Graph of an alignment: a node for each distinct label of each block, a link
 * wherever a row goes from one to the next, and a path for each row.
 */
#ifndef PDX_MEM_FOUNDERS_FOUNDERS_H
#define PDX_MEM_FOUNDERS_FOUNDERS_H

#include "index/mem/mem.h"

bool mem_add_alignment(pdx_sequence_graph *graph, const pdx_mem_read_options *options,
                       const pdx_alignment *alignment, const pdx_progress *progress,
                       pdx_error *error);

#endif
