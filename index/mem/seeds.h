/*
 * Sampled look-ups. With a prefix table of k letters, a match of min_length that starts anywhere in
 * a window of min_length - k + 1 positions covers the k-mer at the window's last position, so one
 * look-up serves a window. Windows are looked up many at a time, in stages that each prefetch for
 * the next. A window with many hits is marked dense and left to index/mem/lookup.h.
 */
#ifndef PDX_MEM_SEEDS_H
#define PDX_MEM_SEEDS_H

#include "index/mem/search/query.h"

enum { MEM_MAX_WINDOW = 32, MEM_WINDOWS = 128, MEM_MAX_HITS = 2048 };

typedef struct mem_window {
    uint32_t query; /* in the group */
    uint32_t x;     /* its first position */
    uint32_t hits_end;
    bool dense;
    uint16_t flanks[2];
    const uint32_t *buckets[3]; /* suffixes forward and reversed, and contexts */
} mem_window;

typedef struct mem_seeds {
    size_t width;    /* of a window */
    size_t query, x; /* the next window to look up */
    size_t count;    /* windows looked up */
    mem_window windows[MEM_WINDOWS];
    mem_place hits[MEM_MAX_HITS]; /* where a window's last position may lie */
} mem_seeds;

void mem_seeds_init(mem_seeds *seeds, const mem_scope *scope);

/* Looks up the next windows of the group, but for those that the sieve rules out. */
void mem_seeds_fill(mem_seeds *seeds, mem_scope *scope, const mem_group *group);

#endif
