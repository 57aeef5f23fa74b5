/*
 * The part of the suffix tree of T3' that crosses links. For each place near the linked end of a
 * label, on either strand, it holds each distinct string that walks spell from there: once, over as
 * many nodes as it takes, and up to MEM_CONTEXT letters. Where walks multiply too fast a context is
 * cut short and marked open, and then it is a candidate for every query that starts with it.
 */
#ifndef PDX_MEM_CONTEXTS_H
#define PDX_MEM_CONTEXTS_H

#include "index/mem/tables/graph.h"
#include "index/mem/tables/prefix_table.h"

enum { MEM_CONTEXT = 24, MEM_LEAD = 12 };

typedef struct mem_context {
    /*
     * 63..16 the letters, packed and padded with zeros
     * 15..11 their number
     *     10 open: some walk goes on after them
     *  9..5  letters shared with the context before it of the same place
     *  4..0  letters up to the end of the place's own label
     */
    uint64_t key;
    uint32_t at;
    /*
     *     31 reverse strand
     * 27..24 how many letters before the place are the same on every walk, with no fork among them
     * 23..0  those letters, packed, the nearest lowest
     */
    uint32_t lead;
} mem_context;

static inline uint64_t mem_context_key(uint64_t word, size_t length, bool open) {
    return mem_word_prefix(word, length) | length << 11 | (uint64_t)open << 10;
}

static inline size_t mem_context_length(const mem_context *context) {
    return context->key >> 11 & 31;
}

static inline bool mem_context_is_open(const mem_context *context) {
    return context->key >> 10 & 1;
}

static inline size_t mem_context_shared(const mem_context *context) {
    return context->key >> 5 & 31;
}

static inline size_t mem_context_inside(const mem_context *context) {
    return context->key & 31;
}

static inline size_t mem_context_lead_length(const mem_context *context) {
    return context->lead >> 24 & 15;
}

static inline mem_place mem_context_place(const mem_context *context) {
    return (mem_place){context->at, context->lead >> 31};
}

typedef struct mem_contexts {
    const mem_context *entries; /* by key */
    size_t count;
    mem_prefix_table table;
    const uint64_t *runs;  /* a pdx_bits: where the set of letters before the place changes */
    uint32_t open_lengths; /* bit n: an open context has n letters, fewer than MEM_CONTEXT */
    uint32_t fanout;       /* no place has more contexts */
} mem_contexts;

/* Adds to each node's number the contexts that it has at the smallest fanout. */
bool mem_contexts_count_fewest(const mem_graph *graph, uint64_t *by_node, pdx_error *error);

/*
 * Makes at most `most`. Also picks the prefix length for the whole index, unless the options give
 * one. Free the result whether this succeeds or not.
 */
bool mem_contexts_build(mem_contexts *contexts, const mem_graph *graph,
                        const pdx_mem_build_options *options, size_t most, size_t *prefix_length,
                        const pdx_monitor *monitor, pdx_error *error);
void mem_contexts_free(mem_contexts *contexts);
bool mem_contexts_save(const mem_contexts *contexts, pdx_writer *writer, pdx_error *error);
bool mem_contexts_open(mem_contexts *contexts, const mem_graph *graph, const pdx_store *store,
                       pdx_error *error);

/* The contexts that start with `length` letters of the word, and shorter ones that pad to them. */
mem_range mem_contexts_find(const mem_contexts *contexts, uint64_t word, size_t length);

/* The open contexts that are exactly `length` letters of the word. */
mem_range mem_contexts_find_open(const mem_contexts *contexts, uint64_t word, size_t length);

/* The bits of open_lengths for fewer than `length` letters. */
static inline uint32_t mem_open_lengths_below(const mem_contexts *contexts, size_t length) {
    return contexts->open_lengths & ((UINT32_C(1) << pdx_min(length, MEM_CONTEXT)) - 2);
}

#endif
