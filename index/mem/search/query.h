/* Queries in the forms that a search compares: bytes for each strand, and two bits a letter. */
#ifndef PDX_MEM_QUERY_H
#define PDX_MEM_QUERY_H

#include "index/mem/internal.h"

/* Both strands have MEM_PAD bytes of MEM_NO_BASE on either side. */
typedef struct mem_query {
    const uint8_t *forward, *reverse;
    const uint8_t *packed; /* starts MEM_PAD letters early; an N is an arbitrary base here */
    size_t length;
    bool has_n;
} mem_query;

enum { MEM_GROUP = 64 };

/* Consecutive queries of a batch, few enough to stay in the cache. All zeros is an empty group. */
typedef struct mem_group {
    size_t first, count;
    mem_query queries[MEM_GROUP];
    PDX_VECTOR(uint8_t) bytes;
} mem_group;

/* Encodes one query or more, from batch[first] on. */
bool mem_group_load(mem_group *group, pdx_alphabet alphabet, const pdx_span *batch, size_t first,
                    size_t count, pdx_error *error);

/* What the stages of one search share. */
typedef struct mem_scope {
    const pdx_mem *index;
    pdx_mem_options options;
    int64_t fuel; /* work left before the next pause; a unit is a look at one entry or node */
} mem_scope;

/* 29 letters or more, from `before` letters before position x. */
static inline uint64_t mem_query_word(const mem_query *query, size_t x, size_t before) {
    size_t at = x + MEM_PAD - before;
    return __builtin_bswap64(pdx_load_word(query->packed + at / 4)) << (2 * (at % 4));
}

/* How far the query matches from x on, with x at `place`, within the label and within `limit`. */
static inline size_t mem_match_from(const mem_graph *graph, const mem_query *query, size_t x,
                                    mem_place place, size_t limit) {
    const uint8_t *text = graph->text + place.at;
    return place.reverse ? pdx_common_suffix(query->reverse + query->length - x, text + 1, limit)
                         : pdx_common_prefix(query->forward + x, text, limit);
}

/* The same for the letters before x. */
static inline size_t mem_match_before(const mem_graph *graph, const mem_query *query, size_t x,
                                      mem_place place, size_t limit) {
    const uint8_t *text = graph->text + place.at;
    return place.reverse ? pdx_common_prefix(query->reverse + query->length - x, text + 1, limit)
                         : pdx_common_suffix(query->forward + x, text, limit);
}

/* Whether a row can start at x, where the graph has the letters `before` to the left. */
static inline bool mem_can_start(const pdx_mem_options *options, const mem_query *query, size_t x,
                                 unsigned before) {
    if (!mem_set_has(before, *(query->forward + x - 1)))
        return true;
    if (options->mode == PDX_MEM_ALL)
        return mem_set_forks(before);
    /* Forward SMEMs are judged among forward paths, and the matching letter may be on none. */
    return options->mode == PDX_MEM_SMEM && options->forward_only && (before & MEM_SET_TURN);
}

#endif
