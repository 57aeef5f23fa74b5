/* Builds the structures that find where the matches of DNA start. */
#ifndef PDX_MEM_BUILD_SEED_BUILD_H
#define PDX_MEM_BUILD_SEED_BUILD_H

#include "index/mem/build/memory_budget.h"
#include "index/mem/tables/graph.h"

/* Builds the seed table and the seed list of a DNA graph, and adds their sections. */
bool mem_seeds_write(const mem_graph *graph, const pdx_mem_build_options *options,
                     const mem_budget *budget, pdx_writer *writer, const pdx_progress *progress,
                     pdx_error *error);

#endif
