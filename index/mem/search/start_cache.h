/*
 * The starts of recent positions, for a min_length that is shorter than a window. They take many
 * look-ups to find, and depend only on min_length letters of the query and the one before them, so
 * a query that repeats those letters pays once.
 */
#ifndef PDX_MEM_START_CACHE_H
#define PDX_MEM_START_CACHE_H

#include "index/mem/search/starts.h"

typedef struct mem_cached_starts {
    uint64_t key;
    uint32_t first; /* in `places` */
    uint32_t count : 31, is_crowded : 1;
} mem_cached_starts;

enum { MEM_START_CACHE_BITS = 7 };

/* All zeros is empty. The owner frees `places.items`. */
typedef struct mem_start_cache {
    mem_cached_starts slots[1 << MEM_START_CACHE_BITS];
    PDX_VECTOR(mem_place) places;
} mem_start_cache;

/* The letters that decide the starts of position x, which lies in the stretch. */
uint64_t mem_start_cache_key(const mem_query *query, mem_range stretch, size_t x,
                             size_t min_length);

/* NULL if the key is not held. */
const mem_cached_starts *mem_start_cache_find(mem_start_cache *cache, uint64_t key);

/* Keeps the places of the starts from `first` on, unless they are very many. */
bool mem_start_cache_keep(mem_start_cache *cache, uint64_t key, const mem_starts *starts,
                          size_t first, pdx_error *error);

void mem_start_cache_keep_crowded(mem_start_cache *cache, uint64_t key);

#endif
