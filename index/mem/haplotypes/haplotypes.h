/*
 * The P and W lines, in both directions, as a run-length compressed Burrows-Wheeler transform of
 * their steps. A visit is one haplotype passing one step. A step's visits are sorted by the steps
 * that came before, so the visits that end a given path are a range, and haplotypes that travel
 * together cost one run. After Siren and others, Haplotype-aware graph indexes, Bioinformatics
 * 2020.
 *
 * Each step has a record (record.h). A haplotype passes a sampled step at least every
 * MEM_MAX_UNSAMPLED steps. In format version 4 it also ends at one.
 */
#ifndef PDX_MEM_HAPLOTYPES_H
#define PDX_MEM_HAPLOTYPES_H

#include "index/base/bit_vector.h"
#include "index/mem/haplotypes/record.h"

enum { MEM_MAX_UNSAMPLED = 1024, MEM_RECORD_GROUP = 1024 };

/* Some visits of a step. */
typedef struct mem_visits {
    uint32_t step;
    mem_range range;
} mem_visits;

typedef PDX_VECTOR(mem_visits) mem_visit_ranges;

/* Where a haplotype begins, and a number of steps that it does not pass. */
typedef struct mem_haplotype {
    uint32_t step, visit;
    uint64_t length;
} mem_haplotype;

typedef struct mem_haplotypes {
    pdx_name_list names;
    const mem_haplotype *firsts;
    size_t steps; /* of the graph, or 0 without haplotypes */
    const uint8_t *records;
    size_t record_bytes;
    /* A record starts at its offset, after the base of its group of MEM_RECORD_GROUP steps. */
    const uint64_t *bases;
    const uint32_t *offsets;
} mem_haplotypes;

bool mem_haplotypes_save(const mem_haplotypes *all, pdx_writer *writer, pdx_error *error);
bool mem_haplotypes_open(mem_haplotypes *all, const mem_graph *graph, const pdx_store *store,
                         pdx_error *error);

/* Frees one that was built. It does not own its names. */
void mem_haplotypes_free(mem_haplotypes *all);

static inline size_t mem_id_bytes(size_t haplotypes) {
    return (pdx_bits_for(haplotypes - 1) + 7) / 8;
}

/*
 * After how many steps a haplotype is to pass a sampled one. Samples take about two bytes for each
 * step of the graph while that keeps the interval short, and with thousands of haplotypes eight.
 */
static inline size_t mem_sample_interval(uint64_t visits, size_t haplotypes, size_t steps) {
    enum { SHORTEST = 4, USUAL_LONGEST = 128, MORE_BYTES = 4 };
    const size_t bytes = visits / 2 * mem_id_bytes(haplotypes) / pdx_max(steps, 1);
    return pdx_max(pdx_min(pdx_max(bytes, SHORTEST), USUAL_LONGEST),
                   pdx_min(bytes / MORE_BYTES, MEM_MAX_UNSAMPLED));
}

/* All visits of a step. */
mem_range mem_haplotypes_visits(const mem_haplotypes *all, uint32_t step);

/* The visits of `next` that follow the given ones; with PDX_NONE, the ranks of those that end. */
mem_range mem_haplotypes_follow(const mem_haplotypes *all, mem_visits visits, uint32_t next);

/* Appends the visits that follow the given ones, a range for each step that has some. */
bool mem_haplotypes_split(const mem_haplotypes *all, mem_visits visits, mem_visit_ranges *ranges,
                          pdx_error *error);

/* Moves one visit on; to the step PDX_NONE at the end of its haplotype. */
bool mem_haplotypes_advance(const mem_haplotypes *all, pdx_visit *visit, mem_record_cursor *scratch,
                            pdx_error *error);

/* The haplotype of the visit that has that rank among those that end at an unsampled step, or
 * PDX_NONE. */
uint32_t mem_haplotypes_ending(const mem_haplotypes *all, uint32_t step, size_t rank);

/* The haplotypes of some visits, in `mem_id_bytes` each. NULL unless their step is sampled. */
const uint8_t *mem_haplotypes_locate_sample(const mem_haplotypes *all, mem_visits visits);

#endif
