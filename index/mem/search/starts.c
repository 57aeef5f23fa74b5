#include "index/mem/search/starts.h"

static int compare_starts(const void *a, const void *b) {
    const mem_start *one = a;
    const mem_start *other = b;
    return one->x != other->x ? pdx_order(one->x, other->x)
                              : pdx_order(mem_place_rank(one->place), mem_place_rank(other->place));
}

static void insertion_sort(mem_start *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        mem_start moved = items[i];
        size_t at = i;
        for (; at > 0 && compare_starts(&items[at - 1], &moved) > 0; at--)
            items[at] = items[at - 1];
        items[at] = moved;
    }
}

bool mem_can_start_at(mem_context *context, const mem_query *query, size_t x, mem_place place) {
    const mem_graph *graph = context->graph;
    const bool is_dna = mem_is_dna(graph);
    if (x == 0 || (is_dna && !mem_is_base(query->letters[x - 1])))
        return true;
    unsigned before = mem_query_code(graph, query, 0, x - 1) ^ (is_dna ? 3 : 0);
    if (mem_offset(graph, place) > 0)
        return !mem_has_code(graph, mem_move(mem_flip(place), 1), before);
    /* Forward SMEMs are judged among forward paths, and the matching letter may be on none. */
    return (context->options.mode == PDX_MEM_SMEM && is_dna && context->options.forward_only) ||
           mem_can_start(context, mem_edges_matching(context, place.step ^ 1, before));
}

bool mem_starts_add_or_crowd(mem_starts *starts, const mem_context *context, mem_start start) {
    if (mem_starts_are_crowded(starts))
        return true;
    if (starts->count < context->most_starts)
        return pdx_push(starts, start, context->error);
    starts->items[0] = mem_crowded_start(start.query, start.x, start.end);
    starts->count = 1;
    return true;
}

void mem_starts_sort(mem_starts *starts, size_t first) {
    enum { FEW = 24 };
    size_t count = starts->count - first;
    if (count < 2)
        return;
    mem_start *items = starts->items + first;
    if (count <= FEW)
        insertion_sort(items, count);
    else
        pdx_sort(items, count, sizeof *items, compare_starts);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (compare_starts(&items[kept - 1], &items[i]) != 0)
            items[kept++] = items[i];
    starts->count = first + kept;
}
