/*
 * Looks up one window of a DNA query: `stride` consecutive k-mers, of which every match that holds
 * the window has one as a seed. The caller wants only the matches that hold a core, a range of the
 * query around the window, and the seeds' flanks reject most others.
 *
 * A look-up has stages, and each prefetches for the next. A caller that takes many windows through
 * each stage in turn hardly waits for memory.
 *
 * A core shorter than a window is looked up as every k-mer that agrees with it. The text is scanned
 * instead where that is less work, and for a core shorter than the stride, which may hold no seed.
 */
#ifndef PDX_MEM_WINDOW_H
#define PDX_MEM_WINDOW_H

#include "index/mem/search/context.h"

/* A letter of the text at which position x of the query may lie, on either strand. */
typedef struct mem_hit {
    uint32_t at, x;
    mem_range bound;    /* the flanks show that the match lies inside this range of the query */
    uint32_t agreement; /* how many of their letters agree */
} mem_hit;

typedef PDX_VECTOR(mem_hit) mem_hits;

/* Which way along the query a seed must read. */
typedef enum mem_direction { MEM_WITH_QUERY, MEM_AGAINST_QUERY, MEM_EITHER_WAY } mem_direction;

typedef struct mem_lookup {
    mem_seed seed;
    int32_t x; /* of the k-mer, which may hang over the ends of a short core */
    mem_direction direction;
    uint16_t tag, masks[2]; /* a tag must agree under one of the masks */
    uint32_t offset, size;
    /* Of a heavy bucket: the keys still to see, with short flanks and with wide ones. */
    mem_range keys[2];
    uint64_t key, key_mask;
} mem_lookup;

typedef struct mem_window {
    /* The caller sets these. */
    const mem_query *query;
    mem_range stretch, core;
    uint32_t x;
    uint32_t earliest; /* seeds may be dropped if all their matches start before this */

    bool is_heavy; /* it is short, or has a heavy bucket. Known after mem_window_locate */
    uint32_t count, next;
    /* The k-mers that are still to come if it is short, and then the seeds of the list. */
    uint32_t source;
    uint64_t progress;
    mem_range listed;
    mem_lookup lookups[MEM_MAX_STRIDE];
} mem_window;

/* Where hits go, and what else may reject them. */
typedef struct mem_harvest {
    mem_hits *hits;
    /* Ascending matches. A hit that lies strictly inside one is dropped. */
    const mem_range *known;
    size_t known_count;
    int64_t allowance; /* falls by one for a seed that is looked at, and by more for a hit */
} mem_harvest;

enum { MEM_HIT_COST = 4 };

/* The stages, in order. mem_window_descend is needed only for a heavy window. */
void mem_window_open(mem_window *window, const mem_context *context);
void mem_window_locate(mem_window *window, const mem_context *context);
void mem_window_descend(mem_window *window, const mem_context *context);

/* PDX_PAUSED if the allowance is spent first, which light buckets never notice. */
pdx_event mem_window_collect(mem_window *window, const mem_context *context, mem_harvest *harvest);

/* False if the seed list surely has nothing for a whole window at x. */
bool mem_window_may_be_listed(const mem_context *context, const mem_query *query, size_t x);

static inline bool mem_range_holds(mem_range outer, mem_range inner) {
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

static inline bool mem_range_equals(mem_range one, mem_range other) {
    return one.begin == other.begin && one.end == other.end;
}

/* How many of some ascending ranges begin at x or before. */
static inline size_t mem_ranges_up_to(const mem_range *ranges, size_t count, size_t x) {
    size_t low = 0;
    for (; count > 1; count -= count / 2)
        low += ranges[low + count / 2 - 1].begin <= x ? count / 2 : 0;
    return low + (count == 1 && ranges[low].begin <= x);
}

/* Both ends of the known ranges ascend. */
static inline bool mem_is_strictly_inside(const mem_range *known, size_t count, mem_range range) {
    size_t before = mem_ranges_up_to(known, count, range.begin);
    return before > 0 && known[before - 1].end >= range.end &&
           !mem_range_equals(known[before - 1], range);
}

/* The two stages that prefetch for mem_hit_place. */
static inline void mem_hit_prefetch_text(const mem_graph *graph, const mem_hit *hit) {
    __builtin_prefetch(graph->text + hit->at / 4 - MEM_PAD / 4);
    __builtin_prefetch(graph->text + hit->at / 4 + MEM_PAD / 4);
    __builtin_prefetch(mem_landmark(graph, hit->at));
}

static inline void mem_hit_prefetch_nodes(const mem_graph *graph, const mem_hit *hit) {
    const mem_node *node = graph->nodes + *mem_landmark(graph, hit->at);
    __builtin_prefetch(node);
    __builtin_prefetch(node + 4);
}

#endif
