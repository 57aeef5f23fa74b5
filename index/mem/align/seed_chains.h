/*
 * Chains seeds that follow each other in the read and in the graph's text, at about the same
 * distance. Chains only say which seeds to extend first, and which are too light to matter. So the
 * text need not be in the order of the walks: where it is not, chains are short and more is tried.
 */
#ifndef PDX_MEM_ALIGN_SEED_CHAINS_H
#define PDX_MEM_ALIGN_SEED_CHAINS_H

#include "index/mem/align/seeds.h"

typedef struct mem_seed_chain {
    uint32_t weight;  /* the letters of the read that it covers */
    uint32_t longest; /* of its seeds */
    uint32_t last;    /* seed; `previous` leads from there to the others */
} mem_seed_chain;

/* All zeros is an empty one. */
typedef struct mem_seed_chains {
    PDX_VECTOR(mem_seed_chain) chains; /* the heaviest first */
    pdx_u32s previous;                 /* by seed, or PDX_NONE */
    pdx_u32s chain_of;                 /* by seed */
    pdx_u64s order;
} mem_seed_chains;

/* Replaces the chains with those of the seeds from `first` on. */
bool mem_chain_seeds(mem_seed_chains *all, const mem_align_seeds *seeds, size_t first,
                     pdx_error *error);

size_t mem_seed_chains_bytes(const mem_seed_chains *all);
void mem_seed_chains_free(mem_seed_chains *all);

#endif
