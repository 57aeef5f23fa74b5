/* What a mem index is made of. */
#ifndef PDX_MEM_PARTS_H
#define PDX_MEM_PARTS_H

#include "index/mem/build/shards.h"
#include "index/mem/contexts.h"
#include "index/mem/samples.h"
#include "index/mem/sieve.h"
#include "index/mem/tables/suffixes.h"

/* The blocks of a founder graph, which hold the nodes in order. Other graphs have none. */
typedef struct mem_blocks {
    const uint64_t *alignment; /* its rows, then its columns */
    const uint64_t *columns;   /* the first of each block, from 1 */
    const uint64_t *heights;
    size_t count;
    const uint64_t *exempt; /* labels that may repeat; NULL unless built from an alignment */
} mem_blocks;

struct pdx_mem {
    mem_graph graph;
    mem_suffixes suffixes;
    mem_contexts contexts;
    mem_sieve sieve;
    mem_haplotypes haplotypes;
    mem_samples samples;
    pdx_name_table node_table;
    mem_blocks blocks;
    mem_shard shard;
    /* A file without samples and a table of the nodes gets both when it is opened. */
    bool owns_samples;
    pdx_names own_nodes;
    /* For `info`. */
    uint64_t links, longest_label, height;
};

/* The `sample` of the kind. */
void mem_sample(const void *view, uint64_t seed, size_t length, pdx_buffer *out);

static inline bool mem_is_arrow(char c) {
    return c == '>' || c == '<';
}

/* Takes a step's text from the start of a path. */
pdx_span mem_cut_step(pdx_span *rest);

/* The step of a text like ">12". `path` is for the message. */
bool mem_parse_step(const pdx_mem *index, pdx_span text, pdx_span path, uint32_t *step,
                    pdx_error *error);

#endif
