/*
 * Makes the haplotypes of an index from the records that a reader has encoded, by adding the ids of
 * their haplotypes to some. No path is followed by itself: the ids of all of them move through the
 * graph together, and are copied a run at a time. Only where haplotypes form cycles is a step
 * visited again.
 */
#ifndef PDX_MEM_HAPLOTYPES_SAMPLED_RECORDS_H
#define PDX_MEM_HAPLOTYPES_SAMPLED_RECORDS_H

#include "index/mem/build/memory_budget.h"
#include "index/mem/haplotypes/haplotypes.h"

/* For the budget's input. Fills all of `all` but its names, and gives the letters of each path. */
bool mem_sample_records(const mem_budget *budget, mem_haplotypes *all, uint64_t *letters,
                        const pdx_progress *progress, pdx_error *error);

#endif
