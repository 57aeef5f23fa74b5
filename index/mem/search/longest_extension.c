#include "index/mem/search/longest_extension.h"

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

static inline bool note_end(mem_reach *reach, size_t y, mem_place last, pdx_error *error) {
    if (y > reach->furthest) {
        reach->furthest = y;
        reach->ends.count = 0;
    }
    return !reach->strand || y < reach->furthest || pdx_push(&reach->ends, last, error);
}

/* While it is the only walk, and has one way on, it needs no frontier. */
static bool enter(mem_reach *reach, mem_scope *scope, size_t x, mem_place place, bool is_alone) {
    const mem_graph *graph = scope->graph;
    const mem_query *query = reach->query;
    const bool strand = reach->strand;
    const size_t limit = reach->limit;
    for (;;) {
        if (is_alone && mem_may_pass(graph, place, limit - x)) {
            mem_only_way way = {query, strand, false, x, limit, place};
            mem_passed_node passed[MEM_PASSED_AT_ONCE];
            mem_take_only_way(&way, scope, passed);
            x = way.x;
            place = way.place;
        }
        size_t room = mem_room(graph, place);
        size_t length = mem_match_length(scope, query, strand, x, place, pdx_min(room, limit - x));
        if (length < room || x + room == limit)
            return length == 0 ||
                   note_end(reach, x + length, mem_move(place, length - 1), scope->error);
        x += room;
        mem_onward next =
            mem_onward_with(scope, place.step, mem_query_code(graph, query, strand, x));
        if (next.end - next.first != 1 || !is_alone ||
            !mem_may_take(scope, strand, next.entry.step) || --scope->work_left <= 0)
            return note_end(reach, x, mem_move(place, room - 1), scope->error) &&
                   (next.end == 0 ||
                    mem_frontier_push(&reach->frontier, x, place.step, scope->error));
        place = next.entry;
    }
}

bool mem_reach_begin(mem_reach *reach, mem_scope *scope, const mem_query *query, bool strand,
                     size_t x, mem_place place, size_t limit) {
    reach->query = query;
    reach->strand = strand;
    reach->limit = limit;
    reach->furthest = x;
    reach->ends.count = reach->frontier.count = 0;
    scope->work_left--;
    return enter(reach, scope, x, place, true);
}

pdx_event mem_reach_follow(mem_reach *reach, mem_scope *scope) {
    const mem_graph *graph = scope->graph;
    while (reach->frontier.count > 0) {
        if (scope->work_left <= 0)
            return PDX_PAUSED;
        uint64_t next = mem_frontier_pop(&reach->frontier);
        size_t y = pdx_arc_tail(next);
        const mem_onward onward = mem_onward_with(
            scope, pdx_arc_head(next), mem_query_code(graph, reach->query, reach->strand, y));
        const mem_edges edges = mem_edges_of(graph, pdx_arc_head(next));
        scope->work_left -= 1 + (onward.end - onward.first) / 2;
        for (size_t edge = onward.first; edge < onward.end; edge++) {
            mem_place entry = mem_entry_place(graph, &edges, edge);
            bool is_alone = edge + 1 == onward.end && reach->frontier.count == 0;
            if (mem_may_take(scope, reach->strand, entry.step) &&
                !enter(reach, scope, y, entry, is_alone))
                return PDX_FAILED;
        }
    }
    return PDX_DONE;
}

void mem_reach_free(mem_reach *reach) {
    pdx_free(reach->ends.items);
    pdx_free(reach->frontier.items);
}
