/*
 * How far a query matches from a place, over all walks. They are followed together, in the order of
 * their query positions, so walks that join are followed once and no path is listed.
 */
#ifndef PDX_MEM_SEARCH_LONGEST_EXTENSION_H
#define PDX_MEM_SEARCH_LONGEST_EXTENSION_H

#include "index/mem/search/context.h"

/* A heap of the steps that match to their ends: the query position there, and then the step. */
typedef pdx_u64s mem_frontier;

static inline bool mem_frontier_push(mem_frontier *heap, size_t y, uint32_t step,
                                     pdx_error *error) {
    if (!pdx_reserve(heap, heap->count + 1, error))
        return false;
    uint64_t item = pdx_arc(y, step);
    size_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2] > item; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = item;
    return true;
}

/* Removes the least item, and all that equal it. */
uint64_t mem_frontier_pop_many(mem_frontier *heap);

static inline uint64_t mem_frontier_pop(mem_frontier *heap) {
    return heap->count == 1 ? heap->items[--heap->count] : mem_frontier_pop_many(heap);
}

/* All zeros is a valid one. */
typedef struct mem_longest_extension {
    const mem_query *query;
    bool strand;
    size_t limit;
    size_t furthest; /* the end of the longest match so far */
    /* On strand 1, the last letters of the matches that end there. Some may repeat. */
    PDX_VECTOR(mem_place) ends;
    mem_frontier frontier;
} mem_longest_extension;

/* With position x of that strand of the query at `place`, and up to position `limit`. */
bool mem_longest_extension_begin(mem_longest_extension *longest, mem_context *context,
                                 const mem_query *query, bool strand, size_t x, mem_place place,
                                 size_t limit);

pdx_event mem_longest_extension_follow(mem_longest_extension *longest, mem_context *context);

/* PDX_DONE once `furthest` is final. */
static inline pdx_event mem_longest_extension_finish(mem_longest_extension *longest,
                                                     mem_context *context) {
    return longest->frontier.count == 0 ? PDX_DONE : mem_longest_extension_follow(longest, context);
}

static inline size_t mem_longest_extension_bytes(const mem_longest_extension *longest) {
    return sizeof(uint64_t) * (longest->ends.capacity + longest->frontier.capacity);
}

void mem_longest_extension_free(mem_longest_extension *longest);

#endif
