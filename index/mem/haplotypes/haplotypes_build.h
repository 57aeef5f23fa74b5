/* Builds the records of index/mem/haplotypes/haplotypes.h. */
#ifndef PDX_MEM_HAPLOTYPES_BUILD_H
#define PDX_MEM_HAPLOTYPES_BUILD_H

#include "index/mem/build/memory_budget.h"

/* Adds the sections for the paths of `input`. */
bool mem_haplotypes_write(const pdx_sequence_graph *input, const mem_budget *budget,
                          pdx_writer *writer, const pdx_progress *progress, pdx_error *error);

#endif
