#include "index/mem/search/longest_extension.h"

#include "index/mem/search/chain_skip.h"
#include "index/mem/search/unbranched_run.h"

static void drop_least(mem_frontier *heap) {
    uint64_t *items = heap->items;
    uint64_t moved = items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && items[child + 1] < items[child];
        if (items[child] >= moved)
            break;
        items[at] = items[child];
    }
    items[at] = moved;
}

uint64_t mem_frontier_pop_many(mem_frontier *heap) {
    uint64_t least = heap->items[0];
    while (heap->count > 0 && heap->items[0] == least)
        drop_least(heap);
    return least;
}

static inline bool note_end(mem_longest_extension *longest, size_t y, mem_place last,
                            pdx_error *error) {
    if (y > longest->furthest) {
        longest->furthest = y;
        longest->ends.count = 0;
    }
    return !longest->strand || y < longest->furthest || pdx_push(&longest->ends, last, error);
}

static inline bool is_full(const mem_longest_extension *longest, const mem_context *context) {
    return context->most_walks > 0 && longest->frontier.count >= context->most_walks;
}

/* While it is the only walk, and has one way on, it needs no frontier. */
static bool enter(mem_longest_extension *longest, mem_context *context, size_t x, mem_place place,
                  bool is_alone) {
    const mem_graph *graph = context->graph;
    const mem_query *query = longest->query;
    const bool strand = longest->strand;
    const size_t limit = longest->limit;
    for (;;) {
        if (is_alone && mem_may_pass(graph, place, limit - x) &&
            !mem_may_skip(context, place.step, limit - x)) {
            mem_unbranched_run run = {query, strand, false, x, limit, place};
            mem_passed_node passed[MEM_PASSED_AT_ONCE];
            mem_pass_unbranched(&run, context, passed);
            x = run.x;
            place = run.place;
        }
        size_t room = mem_room(graph, place);
        size_t length =
            mem_match_length(context, query, strand, x, place, pdx_min(room, limit - x));
        if (length < room)
            return length == 0 ||
                   note_end(longest, x + length, mem_move(place, length - 1), context->error);
        mem_filled_step filled = {place.step, x + room};
        if (mem_may_skip(context, filled.step, limit - filled.y))
            mem_skip_chain(context, query, strand, limit, &filled);
        x = filled.y;
        mem_matching_edges next = {0};
        if (x < limit)
            next =
                mem_edges_matching(context, filled.step, mem_query_code(graph, query, strand, x));
        if (next.end - next.first != 1 || !is_alone ||
            !mem_may_take(context, strand, next.entry.step) || --context->work_left <= 0)
            return note_end(longest, x, mem_last_place(graph, filled.step), context->error) &&
                   (next.end == 0 || is_full(longest, context) ||
                    mem_frontier_push(&longest->frontier, x, filled.step, context->error));
        place = next.entry;
    }
}

bool mem_longest_extension_begin(mem_longest_extension *longest, mem_context *context,
                                 const mem_query *query, bool strand, size_t x, mem_place place,
                                 size_t limit) {
    longest->query = query;
    longest->strand = strand;
    longest->limit = limit;
    longest->furthest = x;
    longest->ends.count = longest->frontier.count = 0;
    context->work_left--;
    return enter(longest, context, x, place, true);
}

pdx_event mem_longest_extension_follow(mem_longest_extension *longest, mem_context *context) {
    const mem_graph *graph = context->graph;
    while (longest->frontier.count > 0) {
        if (context->work_left <= 0)
            return PDX_PAUSED;
        uint64_t next = mem_frontier_pop(&longest->frontier);
        size_t y = pdx_arc_tail(next);
        const mem_matching_edges matching = mem_edges_matching(
            context, pdx_arc_head(next), mem_query_code(graph, longest->query, longest->strand, y));
        const mem_edges edges = mem_edges_of(graph, pdx_arc_head(next));
        context->work_left -= 1 + (matching.end - matching.first) / 2;
        for (size_t edge = matching.first; edge < matching.end; edge++) {
            mem_place entry = mem_entry_place(graph, &edges, edge);
            bool is_alone = edge + 1 == matching.end && longest->frontier.count == 0;
            if (mem_may_take(context, longest->strand, entry.step) &&
                !enter(longest, context, y, entry, is_alone))
                return PDX_FAILED;
        }
    }
    return PDX_DONE;
}

void mem_longest_extension_free(mem_longest_extension *longest) {
    pdx_free(longest->ends.items);
    pdx_free(longest->frontier.items);
}
