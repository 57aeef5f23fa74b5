/* Builds the haplotypes of paths whose steps are listed, as those of a GFA are. */
#ifndef PDX_MEM_HAPLOTYPES_LISTED_PATHS_H
#define PDX_MEM_HAPLOTYPES_LISTED_PATHS_H

#include "index/mem/build/memory_budget.h"
#include "index/mem/haplotypes/haplotypes.h"

/*
 * Fills all of `all` but its names. It does nothing, and `is_done` is false, if the paths have more
 * than `most_sorted` visits in one part of the graph where they form cycles. That is below 2^30.
 */
bool mem_haplotypes_sort(const mem_budget *budget, size_t most_sorted, mem_haplotypes *all,
                         bool *is_done, const pdx_progress *progress, pdx_error *error);

#endif
