/*
 * The P and W lines, in both directions, as a run-length compressed Burrows-Wheeler transform of
 * their steps. A visit is one haplotype passing one step. A step's visits are sorted by the steps
 * that came before, so the visits that end a given path are a range, and haplotypes that travel
 * together cost one run. After Siren and others, Haplotype-aware graph indexes, Bioinformatics
 * 2020.
 *
 * Each step has a record of varints, which is empty if nothing visits it:
 *
 *   the number of visits
 *   twice the number of edges, plus 1 if the step is sampled
 *   for each edge: its head (mem_head_code), and the first visit there that comes from this step
 *   if mem_has_checkpoints: their number; and as u32 for each, the visits and the bytes of the runs
 *     before it, and for each edge how many of those visits take it
 *   with several edges, for each run of visits that take one: (length - 1) * edges + that edge
 *   if it is sampled, for each visit: its haplotype, in `id_bytes` bytes
 *
 * A haplotype passes a sampled step at least every MEM_MAX_UNSAMPLED steps, and ends at one.
 */
#ifndef PDX_MEM_HAPLOTYPES_H
#define PDX_MEM_HAPLOTYPES_H

#include "index/base/bit_vector.h"
#include "index/mem/tables/graph.h"

enum { MEM_MAX_UNSAMPLED = 1024, MEM_RECORD_GROUP = 1024 };

/* Some visits of a step. */
typedef struct mem_visits {
    uint32_t step;
    mem_range range;
} mem_visits;

typedef PDX_VECTOR(mem_visits) mem_visit_ranges;

/* Where a haplotype begins, and its number of steps. */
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

static inline size_t mem_id_bytes(size_t haplotypes) {
    return (pdx_bits_for(haplotypes - 1) + 7) / 8;
}

/* 0 where haplotypes end, which a head of PDX_NONE stands for. */
static inline uint64_t mem_head_code(uint32_t step, uint32_t head) {
    if (head == PDX_NONE)
        return 0;
    return head > step ? 2 * (uint64_t)(head - step) : 2 * (uint64_t)(step - head) + 1;
}

/* A node in a loop can have very many runs. A search of its record starts at a checkpoint. */
static inline size_t mem_runs_a_checkpoint(size_t edges) {
    return pdx_max(8 * edges, 128);
}

static inline bool mem_has_checkpoints(size_t visits, size_t edges) {
    return edges > 1 && visits > mem_runs_a_checkpoint(edges);
}

/* All visits of a step. */
mem_range mem_haplotypes_visits(const mem_haplotypes *all, uint32_t step);

/* The visits of `next` that follow the given ones. */
mem_range mem_haplotypes_follow(const mem_haplotypes *all, mem_visits visits, uint32_t next);

/* Appends the visits that follow the given ones, a range for each step that has some. */
bool mem_haplotypes_split(const mem_haplotypes *all, mem_visits visits, mem_visit_ranges *ranges,
                          pdx_error *error);

/* The haplotypes of some visits, in `mem_id_bytes` each. NULL unless their step is sampled. */
const uint8_t *mem_haplotypes_locate_sample(const mem_haplotypes *all, mem_visits visits);

#endif
