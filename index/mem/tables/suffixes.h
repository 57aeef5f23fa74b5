/*
 * For the alphabets other than DNA: the suffix array of the labels, under a table of where each
 * value of a suffix's first bits starts in it.
 */
#ifndef PDX_MEM_SUFFIXES_H
#define PDX_MEM_SUFFIXES_H

#include "index/base/lce.h"
#include "index/mem/tables/graph.h"

/* A match that crosses a link within so many letters is found in the seed list instead. */
enum { MEM_LINK_LETTERS = 7 };

typedef struct mem_suffixes {
    const uint32_t *entries; /* the suffixes that start with a letter, sorted */
    size_t count;
    const uint32_t *table; /* 2^table_bits + 1 offsets */
    unsigned table_bits;
    const uint64_t *runs; /* a pdx_bits: where the letter before the suffix changes, or is none */
    pdx_lce lce;
} mem_suffixes;

/* Builds them and adds their sections. */
bool mem_suffixes_write(const mem_graph *graph, pdx_writer *writer, const pdx_progress *progress,
                        pdx_error *error);
bool mem_suffixes_open(mem_suffixes *suffixes, const mem_graph *graph, const pdx_store *store,
                       pdx_error *error);

/* The suffixes that start with `length` letters of a padded query. */
mem_range mem_suffixes_find(const mem_suffixes *suffixes, const mem_graph *graph,
                            const uint8_t *letters, size_t length);

/* Whether there is one. */
bool mem_suffixes_have(const mem_suffixes *suffixes, const mem_graph *graph, const uint8_t *letters,
                       size_t length);

/* Eight letters, the first highest. */
static inline uint64_t mem_word_of_bytes(const uint8_t *bytes) {
    return __builtin_bswap64(pdx_load_word(bytes));
}

#endif
