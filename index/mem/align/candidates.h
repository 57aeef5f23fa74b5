/*
 * Turns one round of seeds into candidates. It takes the chains from the heaviest down, and extends
 * each seed that no candidate of its chain explains yet.
 */
#ifndef PDX_MEM_ALIGN_CANDIDATES_H
#define PDX_MEM_ALIGN_CANDIDATES_H

#include "index/mem/align/seed_chains.h"
#include "index/mem/align/seed_extension.h"

/* All zeros is a valid one. */
typedef struct mem_candidate_search {
    mem_seed_chains chains;
    bool skips_light_chains;
    size_t next_chain;
    uint32_t chain_number; /* of the present one; it is never 0, and differs within a read */
    uint32_t next_seed;    /* of that chain, or PDX_NONE */
    bool has_tried_longest, is_extending;
    mem_seed_extension extension;
} mem_candidate_search;

/* For the read's seeds from `first` on. */
bool mem_candidate_search_begin(mem_candidate_search *search, const mem_read *read, size_t first,
                                bool skips_light_chains, pdx_error *error);
pdx_event mem_candidate_search_run(mem_candidate_search *search, mem_read *read, int64_t *work_left,
                                   pdx_error *error);

#endif
