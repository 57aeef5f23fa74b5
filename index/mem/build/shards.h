/* Which part of its input an index holds. */
#ifndef PDX_MEM_SHARDS_H
#define PDX_MEM_SHARDS_H

#include "index/mem/mem.h"

/* The section "shard". */
typedef struct mem_shard_record {
    uint64_t number, count;
    uint64_t whole; /* a hash of the graph that was cut */
} mem_shard_record;

typedef struct mem_shard {
    const mem_shard_record *record; /* NULL unless the index is a shard */
    char whole[17];                 /* in hexadecimal */
} mem_shard;

/* Replaces the graph with one shard of it, which may be empty, and writes that section. */
bool mem_shard_keep(pdx_sequence_graph *graph, pdx_mem_shard shard, pdx_writer *writer,
                    const pdx_progress *progress, pdx_error *error);

bool mem_shard_open(mem_shard *shard, const pdx_store *store, pdx_error *error);
void mem_shard_describe(const mem_shard *shard, pdx_info *info);

#endif
