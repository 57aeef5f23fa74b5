/* What a mem index is made of. */
#ifndef PDX_MEM_INTERNAL_H
#define PDX_MEM_INTERNAL_H

#include "index/mem/build/shards.h"
#include "index/mem/haplotypes/haplotypes.h"
#include "index/mem/references/references.h"
#include "index/mem/suffix_tree/suffix_tree.h"
#include "index/mem/tables/blocks.h"
#include "index/mem/tables/chains.h"
#include "index/mem/tables/node_names.h"
#include "index/mem/tables/seed_list.h"
#include "index/mem/tables/seed_table.h"
#include "index/mem/tables/start_filter.h"
#include "index/mem/tables/suffixes.h"

/* The format version that has these structures. Older files are rebuilt as they are opened. */
enum { MEM_FORMAT_VERSION = 4 };

struct pdx_mem {
    mem_graph graph;
    mem_node_names names;
    mem_seed_table seeds;  /* for DNA */
    mem_suffixes suffixes; /* for the other alphabets */
    mem_seed_list seed_list;
    mem_start_filter start_filter;
    mem_suffix_tree trees[2]; /* of T3', by strand; most graphs have none */
    mem_chains chains;
    mem_haplotypes haplotypes;
    mem_references references;
    mem_blocks blocks;
    mem_shard shard;
    uint64_t longest_label;
    uint64_t t3_length; /* of a founder graph, as the paper defines T3'; otherwise 0 */
};

/* The `sample` of the kind. */
void mem_random_walk(const void *view, uint64_t seed, size_t length, pdx_buffer *out);

static inline bool mem_is_arrow(char c) {
    return c == '>' || c == '<';
}

/* Takes a step's text from the start of a path. */
pdx_span mem_cut_step(pdx_span *rest);

/* The step of a text like ">12". `path` is for the message. */
bool mem_parse_step(const pdx_mem *index, pdx_span text, pdx_span path, uint32_t *step,
                    pdx_error *error);

/* Reads a path that must be a walk, a step at a time. It begins with `rest` equal to `path`, and
 * zeros. */
typedef struct mem_path_reader {
    pdx_span path, rest;
    size_t count; /* of the steps so far */
    pdx_mem_path_step last;
} mem_path_reader;

bool mem_path_reader_next(mem_path_reader *reader, const pdx_mem *index, pdx_error *error);

static inline bool mem_path_reader_is_done(const mem_path_reader *reader) {
    return reader->count > 0 && reader->rest.size == 0;
}

#endif
