/* Finds the chains of index/mem/tables/chains.h. */
#ifndef PDX_MEM_BUILD_CHAINS_BUILD_H
#define PDX_MEM_BUILD_CHAINS_BUILD_H

#include "index/mem/build/memory_budget.h"
#include "index/mem/haplotypes/haplotypes.h"

/* Adds their sections, if there are any. */
bool mem_chains_write(const mem_budget *budget, const mem_haplotypes *haplotypes,
                      const pdx_mem_build_options *options, bool *has_chains, pdx_writer *writer,
                      const pdx_progress *progress, pdx_error *error);

#endif
