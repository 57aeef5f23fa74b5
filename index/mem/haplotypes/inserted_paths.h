/*
 * Encodes listed paths by inserting one visit after another into records that can grow, as the GBWT
 * is built. It needs memory only for the runs, so it serves where paths form cycles with too many
 * visits to sort. Each visit costs the runs of its step, so it is slow at a node that loops pass
 * very often.
 */
#ifndef PDX_MEM_HAPLOTYPES_INSERTED_PATHS_H
#define PDX_MEM_HAPLOTYPES_INSERTED_PATHS_H

#include "index/mem/build/memory_budget.h"

/* For the paths of the budget's input. */
bool mem_insert_paths(const mem_budget *budget, pdx_encoded_paths *encoded,
                      const pdx_progress *progress, pdx_error *error);

#endif
