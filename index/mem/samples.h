/*
 * Tells whose a visit of index/mem/haplotypes/haplotypes.h is. A visit's position counts steps over
 * all haplotypes, and then over their reverses. Two neighbouring visits of one run are still
 * neighbours a step later, so positions are kept only at the ends of runs, and the size follows the
 * runs. A search carries the position of its last visit along, and each visit gives the one before
 * it by a binary search. After Gagie, Navarro and Prezza's r-index, SODA 2018.
 */
#ifndef PDX_MEM_SAMPLES_H
#define PDX_MEM_SAMPLES_H

#include "index/mem/haplotypes/haplotypes.h"

typedef struct mem_samples {
    const uint32_t *offsets; /* the first position of each haplotype, then that of the reverses */
    const uint32_t *step_lasts; /* the position of each step's last visit */
    const uint32_t *run_lasts;  /* and of each run's */
    /* Ascending, the visits that share no run with the visit before them; and that visit. */
    const uint32_t *breaks, *befores;
    size_t break_count;
} mem_samples;

/* Walks every haplotype both ways. Free the result whether this succeeds or not. */
bool mem_samples_build(mem_samples *samples, const mem_haplotypes *haplotypes, pdx_error *error);
void mem_samples_free(mem_samples *samples);
bool mem_samples_save(const mem_samples *samples, const mem_haplotypes *haplotypes,
                      pdx_writer *writer, pdx_error *error);
bool mem_samples_open(mem_samples *samples, const mem_haplotypes *haplotypes,
                      const pdx_store *store, pdx_error *error);

/* The position of the visit before this one, which is not its step's first. */
uint32_t mem_samples_before(const mem_samples *samples, uint32_t position);

#endif
