/*
 * The starts at one query position, by binary search, for repeats and for a min_length below the
 * prefix length. Occurrences that extend to the left are skipped a run at a time, which does the
 * work of the paper's Lemma 1: the cost is O(log n) plus O(1) for each start.
 */
#ifndef PDX_MEM_LOOKUP_H
#define PDX_MEM_LOOKUP_H

#include "index/mem/search/query.h"

/* Bounds the cost of a comparison. Starts that fall short of min_length are dropped by the walk. */
enum { MEM_MAX_LOOKUP = 4096 };

typedef struct mem_lookup {
    const mem_query *query;
    size_t x;
    size_t length; /* letters looked up */
    /* Suffixes forward and reversed, contexts, then open contexts of each shorter length. */
    mem_range ranges[3 + MEM_CONTEXT];
    size_t range_count;
    size_t range; /* with `rank`, the next entry to try */
    size_t rank;
} mem_lookup;

/* For matches of `least` letters. False if none can start at x; else it is at the first entry. */
bool mem_lookup_begin(mem_lookup *lookup, mem_scope *scope, const mem_query *query, size_t x,
                      size_t least);

/* False if that is not an entry of the look-up, or the end of one of its ranges. */
bool mem_lookup_seek(mem_lookup *lookup, size_t range, size_t rank);

/* After PDX_FOUND, the entry is rank - 1. */
pdx_event mem_lookup_next(mem_lookup *lookup, mem_scope *scope, mem_place *start);

#endif
