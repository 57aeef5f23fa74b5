/*
 * The P and W lines, in both directions, as a run-length compressed Burrows-Wheeler transform of
 * their steps. A step's visits are sorted by the steps that came before, so the visits that end a
 * given path are a range, and haplotypes that travel together cost one run. Extending a path costs
 * two binary searches among one step's runs. After Siren and others, Haplotype-aware graph indexes,
 * Bioinformatics 2020.
 */
#ifndef PDX_MEM_HAPLOTYPES_H
#define PDX_MEM_HAPLOTYPES_H

#include "index/mem/tables/graph.h"
#include "index/mem/tables/prefix_table.h"

/* Visits [start, start + length) of a step go on as visits [target, ...) of step `next`. */
typedef struct mem_run {
    uint32_t next, start, length, target;
} mem_run;

/* Where a haplotype begins, and its number of steps. */
typedef struct mem_haplotype {
    uint32_t step, visit, length;
} mem_haplotype;

typedef struct mem_haplotypes {
    pdx_name_list names;
    const mem_haplotype *firsts;
    size_t steps;               /* of the graph, or 0 without haplotypes */
    const uint32_t *visits;     /* their number, by step */
    const uint32_t *run_starts; /* by step, into `runs` */
    const mem_run *runs;        /* of each step: by next, then by start */
    size_t run_count;
} mem_haplotypes;

/* It borrows the names of `input`. Free the result whether this succeeds or not. */
bool mem_haplotypes_build(mem_haplotypes *haplotypes, const pdx_sequence_graph *input,
                          pdx_error *error);
void mem_haplotypes_free(mem_haplotypes *haplotypes);
bool mem_haplotypes_save(const mem_haplotypes *haplotypes, pdx_writer *writer, pdx_error *error);
bool mem_haplotypes_open(mem_haplotypes *haplotypes, const mem_graph *graph, const pdx_store *store,
                         pdx_error *error);

static inline mem_range mem_haplotypes_visits(const mem_haplotypes *haplotypes, uint32_t step) {
    return (mem_range){0, step < haplotypes->steps ? haplotypes->visits[step] : 0};
}

/* The visits of `next` that follow the given visits of `step`. */
mem_range mem_haplotypes_follow(const mem_haplotypes *haplotypes, uint32_t step, mem_range visits,
                                uint32_t next);

/* A copy of the runs with each step's in the order of their visits. The caller frees it. */
mem_run *mem_haplotypes_runs_by_visit(const mem_haplotypes *haplotypes, pdx_error *error);

/* The run of `by_visit` that holds a visit, or PDX_NONE where a haplotype ends. */
size_t mem_haplotypes_run_of(const mem_haplotypes *haplotypes, const mem_run *by_visit,
                             uint32_t step, uint32_t visit);

/* The last run from `step` to `next` that starts at or before the visit, or PDX_NONE. */
size_t mem_haplotypes_last_run(const mem_haplotypes *haplotypes, uint32_t step, uint32_t visit,
                               uint32_t next);

/* Moves one step along a haplotype. False where it has none. */
bool mem_haplotypes_advance(const mem_haplotypes *haplotypes, const mem_run *by_visit,
                            mem_haplotype *at);

#endif
