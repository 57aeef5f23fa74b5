/*
 * Where rows can start. A seeder finds the starts of a group of queries, and an extension carries
 * each on. A start is a query position and a place that pass the left-hand condition of the mode.
 *
 * Every start of a row comes once, by query, position, strand and place; others may come too. Those
 * of one position come together.
 *
 * A position with too many starts to hold is crowded. It has one start without a place, and
 * text_scan.h then finds its places. Where the context takes counts, the last start of a position
 * may stand for a number of others that have one row each.
 */
#ifndef PDX_MEM_STARTS_H
#define PDX_MEM_STARTS_H

#include "index/mem/search/context.h"

typedef struct mem_start {
    uint32_t query; /* in the group */
    uint32_t x;
    uint32_t end; /* no row goes further, and an SMEM ends just there */
    mem_place place;
} mem_start;

typedef PDX_VECTOR(mem_start) mem_starts;

static inline mem_start mem_crowded_start(size_t query, size_t x, size_t end) {
    return (mem_start){(uint32_t)query, (uint32_t)x, (uint32_t)end, {0, PDX_NONE}};
}

static inline bool mem_is_crowded(const mem_start *start) {
    return start->place.step == PDX_NONE;
}

static inline mem_start mem_counted_start(size_t query, size_t x, size_t count) {
    return (mem_start){(uint32_t)query, (uint32_t)x, (uint32_t)x, {(uint32_t)count, PDX_NONE - 1}};
}

/* How many starts it stands for; 0 if it has a place. */
static inline size_t mem_start_count(const mem_start *start) {
    return start->place.step == PDX_NONE - 1 ? start->place.at : 0;
}

/* These two are for the starts of one position. Too many give way to a crowded one. */
bool mem_starts_add_or_crowd(mem_starts *starts, const mem_context *context, mem_start start);

static inline bool mem_starts_are_crowded(const mem_starts *starts) {
    return starts->count > 0 && mem_is_crowded(&starts->items[0]);
}

/* The order of the starts of one position. */
static inline uint64_t mem_place_rank(mem_place place) {
    return (uint64_t)mem_is_reverse(place) << 32 | place.at;
}

/* Sorts the starts from `first` on, which are of one query, and drops repeats. */
void mem_starts_sort(mem_starts *starts, size_t first);

/* Whether a row can start where the graph goes on so, to the left. */
static inline bool mem_can_start(const mem_context *context, mem_matching_edges before) {
    return before.end == 0 || (context->options.mode == PDX_MEM_ALL && before.has_other);
}

/* The same at any place. For SMEMs it may also be true where none starts. */
bool mem_can_start_at(mem_context *context, const mem_query *query, size_t x, mem_place place);

/* One way to find starts. Its state is `size` bytes, of which the first `zeroed` start as zeros. */
typedef struct mem_seeder {
    size_t size, zeroed;
    /* Turns to a group, from position x of its first query on. */
    void (*begin)(void *state, mem_context *context, const mem_group *group, size_t x);
    /* Appends starts. With PDX_FOUND they are ready, and with PDX_DONE the group has no more. */
    pdx_event (*advance)(void *state, mem_context *context, mem_starts *starts);
    size_t (*bytes_held)(const void *state);
    void (*release)(void *state);
} mem_seeder;

/* For DNA in the modes `all` and `maximal`; for its SMEMs; and for the other alphabets. */
extern const mem_seeder mem_window_seeder, mem_smem_seeder, mem_suffix_seeder;

#endif
