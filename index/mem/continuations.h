/*
 * The strings that walks spell after the end of a step, found level by level as a trie. Walks that
 * spell the same string and reach the same place merge, so the work follows the distinct strings.
 */
#ifndef PDX_MEM_CONTINUATIONS_H
#define PDX_MEM_CONTINUATIONS_H

#include "index/mem/contexts.h"

/* How many contexts one place may have: `wide` until they are selective, and then `narrow`. */
typedef struct mem_fanout {
    size_t narrow, wide;
    size_t selective; /* a length */
    size_t letter;    /* the length of one: mem_letter_width */
} mem_fanout;

/* The end of a walk. */
typedef struct mem_tip {
    uint64_t word; /* what it spells, packed */
    uint32_t step, at;
} mem_tip;

typedef PDX_VECTOR(mem_tip) mem_tips;

/* All zeros is a valid one. It is reused from step to step. */
typedef struct mem_continuations {
    pdx_u64s leaves; /* as mem_context_key gives them, ascending; none is a prefix of another */
    size_t depth;    /* of the trie */
    size_t widths[MEM_CONTEXT]; /* the number of leaves if the trie is cut at each depth */
    mem_tips tips, next;
} mem_continuations;

bool mem_continuations_find(mem_continuations *found, const mem_graph *graph, uint32_t step,
                            const mem_fanout *fanout, pdx_error *error);

/* The depth to use for a place that is `inside` letters from the end of the step. */
size_t mem_continuations_depth(const mem_continuations *found, const mem_fanout *fanout,
                               size_t inside);

/* mem_context.lead for a place of the step. It uses the tips of `scratch` and leaves the rest. */
bool mem_lead_of(mem_continuations *scratch, const mem_graph *graph, uint32_t step, mem_place place,
                 uint32_t *lead, pdx_error *error);

/* The lead of the place after one that has `lead` and the base `code`, in the same label. */
uint32_t mem_lead_after(uint32_t lead, unsigned code);

void mem_continuations_free(mem_continuations *found);

#endif
