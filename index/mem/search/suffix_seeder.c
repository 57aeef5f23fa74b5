/*
 * The starts for the alphabets other than DNA, by a binary search at each query position.
 * Occurrences that extend to the left are skipped a run at a time, which does the work of the
 * paper's Lemma 1: the cost is O(log n) plus O(1) for each start.
 */
#include "index/mem/search/longest_extension.h"
#include "index/mem/search/starts.h"
#include "index/mem/search/suffix_smems.h"

typedef struct seeder {
    mem_longest_extension reach;

    const mem_group *group;
    size_t query, x;
    mem_suffix_smems longest;
    bool is_open; /* the position is looked up */
    size_t length;
    mem_range suffixes, listed; /* still to see */
    uint64_t lengths;           /* of the listed seeds that are still to be looked up */
    /* For SMEMs: a start whose reach is being measured, and the furthest from this position. */
    bool is_measuring;
    mem_place measured;
    size_t furthest;
} seeder;

static void begin(void *state, mem_context *context, const mem_group *group, size_t x) {
    seeder *all = state;
    (void)context;
    all->group = group;
    all->query = 0;
    all->x = x;
    all->longest = (mem_suffix_smems){0};
    all->is_open = all->is_measuring = false;
}

static const mem_query *query_of(const seeder *all) {
    return &all->group->queries[all->query];
}

static const uint8_t *letters_of(const seeder *all) {
    return mem_query_bytes(query_of(all), all->x);
}

/* False if no row can start at the position. */
static bool look_up(seeder *all, mem_context *context) {
    const pdx_mem *index = context->index;
    const bool has_links = index->graph.links > 0;
    size_t least = context->options.mode == PDX_MEM_SMEM && !has_links
                       ? mem_suffix_smem_from(&all->longest, context, query_of(all), all->x)
                       : context->options.min_length;
    all->length = pdx_min(least, has_links ? MEM_LINK_LETTERS : MEM_MAX_LOOKUP);
    context->work_left -= 8 + (int64_t)all->length / 16;
    if (least == 0 || all->longest.reach == query_of(all)->length ||
        (query_of(all)->has_n && memchr(letters_of(all), MEM_NO_LETTER, all->length)))
        return false;
    all->suffixes =
        mem_suffixes_find(&index->suffixes, &index->graph, letters_of(all), all->length);
    all->listed = (mem_range){0, 0};
    all->lengths = mem_seed_list_lengths(&index->seed_list, mem_word_of_bytes(letters_of(all)),
                                         8 * all->length);
    all->furthest = pdx_max(all->longest.reach + 1, all->x + context->options.min_length);
    return true;
}

/* False after the last occurrence. */
static bool next_occurrence(seeder *all, const pdx_mem *index, uint32_t *at) {
    const mem_suffixes *suffixes = &index->suffixes;
    mem_range *range = &all->suffixes;
    const uint8_t before = letters_of(all)[-1];
    while (range->begin < range->end &&
           index->graph.text[suffixes->entries[range->begin] - 1] == before)
        range->begin = (uint32_t)pdx_bits_next(suffixes->runs, suffixes->count, range->begin + 1);
    if (range->begin < range->end) {
        *at = suffixes->entries[range->begin++];
        return true;
    }
    for (; all->listed.begin == all->listed.end && all->lengths != 0;
         all->lengths &= all->lengths - 1)
        all->listed = mem_seed_list_find(&index->seed_list, mem_word_of_bytes(letters_of(all)),
                                         8 * all->length, (size_t)__builtin_ctzll(all->lengths));
    if (all->listed.begin == all->listed.end)
        return false;
    *at = index->seed_list.places[all->listed.begin++];
    return true;
}

static bool add_start(const seeder *all, mem_context *context, mem_starts *starts, mem_place place,
                      size_t end) {
    const mem_start start = {(uint32_t)all->query, (uint32_t)all->x, (uint32_t)end, place};
    return mem_starts_add_or_crowd(starts, context, start);
}

static bool take_occurrence(seeder *all, mem_context *context, mem_starts *starts, uint32_t at) {
    const mem_graph *graph = context->graph;
    const mem_place place = {at, 2 * mem_node_at(graph, at)};
    if (!mem_can_start_at(context, query_of(all), all->x, place))
        return true;
    if (context->options.mode != PDX_MEM_SMEM)
        return add_start(all, context, starts, place, query_of(all)->length);
    all->is_measuring = true;
    all->measured = place;
    return mem_longest_extension_begin(&all->reach, context, query_of(all), 0, all->x, place,
                                       query_of(all)->length);
}

/* Keeps the starts that reach furthest. */
static pdx_event measure(seeder *all, mem_context *context, mem_starts *starts) {
    pdx_event event = mem_longest_extension_finish(&all->reach, context);
    all->is_measuring = event != PDX_DONE;
    if (event != PDX_DONE || all->reach.furthest < all->furthest)
        return event;
    if (all->reach.furthest > all->furthest)
        starts->count = 0;
    all->longest.reach = all->furthest = all->reach.furthest;
    return add_start(all, context, starts, all->measured, all->furthest) ? PDX_DONE : PDX_FAILED;
}

/* PDX_DONE once the position has all its starts. */
static pdx_event list_starts(seeder *all, mem_context *context, mem_starts *starts) {
    for (uint32_t at;;) {
        pdx_event event = all->is_measuring ? measure(all, context, starts) : PDX_DONE;
        if (event != PDX_DONE)
            return event;
        if (context->work_left-- <= 0)
            return PDX_PAUSED;
        if ((mem_starts_are_crowded(starts) && context->options.mode != PDX_MEM_SMEM) ||
            !next_occurrence(all, context->index, &at))
            return PDX_DONE;
        if (!take_occurrence(all, context, starts, at))
            return PDX_FAILED;
    }
}

static pdx_event advance(void *state, mem_context *context, mem_starts *starts) {
    seeder *all = state;
    while (starts->count == 0 || all->is_open) {
        if (all->query == all->group->count)
            return PDX_DONE;
        if (context->work_left <= 0)
            return PDX_PAUSED;
        if (all->x + context->options.min_length > query_of(all)->length) {
            all->query++;
            all->x = 0;
            all->longest = (mem_suffix_smems){0};
            continue;
        }
        all->is_open = all->is_open || look_up(all, context);
        pdx_event event = all->is_open ? list_starts(all, context, starts) : PDX_DONE;
        if (event != PDX_DONE)
            return event;
        all->is_open = false;
        all->x++;
    }
    mem_starts_sort(starts, 0);
    return PDX_FOUND;
}

static size_t bytes_held(const void *state) {
    return mem_longest_extension_bytes(&((const seeder *)state)->reach);
}

static void release(void *state) {
    mem_longest_extension_free(&((seeder *)state)->reach);
}

const mem_seeder mem_suffix_seeder = {
    sizeof(seeder), offsetof(seeder, group), begin, advance, bytes_held, release};
