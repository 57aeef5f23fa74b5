/* Builds the records of index/mem/haplotypes/haplotypes.h, from paths in either of their forms. */
#ifndef PDX_MEM_HAPLOTYPES_HAPLOTYPES_BUILD_H
#define PDX_MEM_HAPLOTYPES_HAPLOTYPES_BUILD_H

#include "index/mem/build/memory_budget.h"
#include "index/mem/haplotypes/haplotypes.h"

/*
 * Adds their sections, and frees the steps and the records of `input`. The caller frees `all`,
 * whether this succeeds or not; its names are those of `input`.
 */
bool mem_haplotypes_write(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                          const mem_budget *budget, mem_haplotypes *all, pdx_writer *writer,
                          const pdx_progress *progress, pdx_error *error);

#endif
