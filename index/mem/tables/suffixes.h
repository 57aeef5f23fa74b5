/*
 * The part of the suffix tree of T3' that lies inside single nodes: the suffix array of the labels'
 * forward strand. The reverse strand is searched with the query's reverse complement.
 */
#ifndef PDX_MEM_SUFFIXES_H
#define PDX_MEM_SUFFIXES_H

#include "index/base/lce.h"
#include "index/mem/tables/graph.h"
#include "index/mem/tables/prefix_table.h"

enum { MEM_FLANK = 4, MEM_ANY_FLANKS = 0xffff };

typedef struct __attribute__((packed)) mem_suffix {
    uint32_t at;
    /*
     * Packed: the MEM_FLANK letters before the suffix, then as many after its table prefix. They
     * reject a chance hit without a look at the text. MEM_ANY_FLANKS where a link is that near.
     */
    uint16_t flanks;
} mem_suffix;

typedef struct mem_suffixes {
    const mem_suffix *entries; /* the suffixes that start with a base, sorted */
    size_t count;
    mem_prefix_table table;
    const uint64_t *runs; /* a pdx_bits: where the set of letters before the suffix changes */
    pdx_lce lce;
} mem_suffixes;

/* Free the result whether this succeeds or not. */
bool mem_suffixes_build(mem_suffixes *suffixes, const mem_graph *graph, size_t prefix_length,
                        const pdx_monitor *monitor, pdx_error *error);
void mem_suffixes_free(mem_suffixes *suffixes);
bool mem_suffixes_save(const mem_suffixes *suffixes, pdx_writer *writer, pdx_error *error);
bool mem_suffixes_open(mem_suffixes *suffixes, const mem_graph *graph, const pdx_store *store,
                       pdx_error *error);

/* The suffixes that start with `length` bases of a padded query. */
mem_range mem_suffixes_find(const mem_suffixes *suffixes, const mem_graph *graph,
                            const uint8_t *bases, size_t length);

/* Whether there is one. */
bool mem_suffixes_have(const mem_suffixes *suffixes, const mem_graph *graph, const uint8_t *bases,
                       size_t length);

/* In a range that shares `length` letters: the end of those whose next byte is the first one's. */
uint32_t mem_suffixes_branch_end(const mem_suffixes *suffixes, const mem_graph *graph,
                                 mem_range range, size_t length);

/* Of a packed word that starts MEM_FLANK letters before a table prefix. */
static inline uint16_t mem_flanks_of(uint64_t word, size_t prefix_length) {
    return (uint16_t)(mem_word_code(word, MEM_FLANK) << 8 |
                      mem_word_code(word << 2 * (MEM_FLANK + prefix_length), MEM_FLANK));
}

#endif
