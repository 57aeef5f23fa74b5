/*
 * Seeds of any length, sorted: each is a string that some walk spells from a place. DNA has them
 * where walks multiply too fast for the seed table, so that one short seed stands for many k-mers.
 * Other alphabets have them for the places just before a link, which their suffixes cannot serve.
 */
#ifndef PDX_MEM_SEED_LIST_H
#define PDX_MEM_SEED_LIST_H

#include "index/mem/tables/graph.h"

/* Lengths count in bits here: two for a base, and eight for another letter. */
enum { MEM_LISTED_BITS = 56 };

typedef struct mem_seed_list {
    const uint64_t
        *keys; /* ascending: the length in the top byte, then the letters, first highest */
    const uint32_t *places; /* of each seed's first letter in the text */
    size_t count;
    const uint64_t *fanout; /* no place has more seeds, here or in the table */
    uint64_t lengths;       /* a bit for each length that a seed has */
    /* A bit for each string of `filter_bits`: whether some seed agrees with it. */
    const uint64_t *filter;
    size_t filter_bits;
} mem_seed_list;

/* `letters` has its first letter highest. */
static inline uint64_t mem_listed_key(uint64_t letters, size_t length) {
    return (uint64_t)length << MEM_LISTED_BITS | (letters & ~(UINT64_MAX >> length)) >> 8;
}

/* Sorts the seeds, and writes them with their filter. */
bool mem_seed_list_write(uint64_t *keys, uint32_t *places, size_t count, uint64_t fanout,
                         pdx_writer *writer, pdx_error *error);
bool mem_seed_list_open(mem_seed_list *list, size_t text_size, const pdx_store *store,
                        pdx_error *error);

/* The lengths of the seeds that may agree with the first `known` bits of `letters`. */
static inline uint64_t mem_seed_list_lengths(const mem_seed_list *list, uint64_t letters,
                                             size_t known) {
    size_t bit = letters >> (64 - list->filter_bits);
    return known < list->filter_bits || (list->filter[bit / 64] >> bit % 64 & 1) ? list->lengths
                                                                                 : 0;
}

/* The seeds of that length which do. */
mem_range mem_seed_list_find(const mem_seed_list *list, uint64_t letters, size_t known,
                             size_t length);

#endif
