/* What the stages of the seed table's build share. */
#ifndef PDX_MEM_BUILD_SEED_STAGES_H
#define PDX_MEM_BUILD_SEED_STAGES_H

#include <stdatomic.h>

#include "index/base/parallel.h"
#include "index/mem/build/memory_budget.h"
#include "index/mem/build/sampling.h"
#include "index/mem/build/walk_strings.h"
#include "index/mem/tables/seed_table.h"

/* The threads take the text in pieces of so many letters. */
enum { MEM_PIECE_LETTERS = 1 << 19 };

/* A seed of a heavy bucket, before it is sorted in. */
typedef struct mem_keyed_seed {
    uint64_t key;
    uint32_t place;
    unsigned bucket : 31, is_wide : 1;
} mem_keyed_seed;

/* The seeds of one piece that go into no light bucket. */
typedef struct mem_piece_seeds {
    PDX_VECTOR(mem_keyed_seed) keyed;
    mem_listed_seeds listed;
} mem_piece_seeds;

typedef struct mem_seed_build {
    const mem_graph *graph;
    const pdx_progress *progress;
    mem_seed_settings settings;
    size_t fanout, heavy_from;
    mem_sampling sampling;
    /* By bucket: a count, then an end that falls to the offset as the bucket fills. */
    _Atomic uint32_t *offsets;
    uint8_t *seeds; /* at first each seed is its tag and then its place */
    size_t piece_count;
    mem_piece_seeds *pieces;
    /* Counting stops once `work` passes `most_work`. It is a unit for each seed and each walk. */
    atomic_size_t counted, listed, work;
    size_t most_work;
} mem_seed_build;

/* Runs tasks on all cores, and reports between them. */
bool mem_run_stage(const mem_seed_build *build, const char *stage, pdx_task *task, void *context,
                   size_t count, pdx_error *error);

static inline bool mem_fail_too_many_seeds(pdx_error *error) {
    return pdx_fail(error, PDX_TOO_LARGE,
                    "the graph has more seeds than one index holds; raise --min-length, or build "
                    "it in parts with --shard");
}

/* The two passes over the graph. Each takes a mem_seed_build, and the number of a piece. */
pdx_task mem_count_seeds, mem_file_seeds;

/* Puts the filed seeds in their final order. The caller frees the table's keys and their places. */
bool mem_sort_seeds(mem_seed_build *build, mem_seed_table *table, pdx_error *error);

#endif
