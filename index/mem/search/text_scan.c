#include "index/mem/search/text_scan.h"

enum { FILTER_LETTERS = 8, PLACES = MEM_COMPARED_LETTERS };

/* The bits of so many places. */
static uint64_t first_places(size_t count) {
    return mem_word_prefix(UINT64_C(0x5555555555555555), pdx_min(count, PLACES));
}

/* Which of the places from `at` on have the letter, as mem_code_at gives it for the forward strand.
 */
static uint64_t places_with(const mem_graph *graph, size_t at, unsigned code) {
    uint64_t found = 0;
    if (mem_is_dna(graph)) {
        uint64_t differ = mem_packed_from(graph->text, at) ^ code * UINT64_C(0x5555555555555555);
        return ~(differ | differ >> 1);
    }
    for (size_t i = 0; i < PLACES; i++)
        found |= (uint64_t)(graph->text[at + i] == code) << 2 * i;
    return found;
}

/* Keeps the candidates whose first letters agree with the query, or lie past a linked end. */
static void filter(mem_text_scan *scan, const mem_context *context, const mem_query *query,
                   size_t x) {
    const mem_graph *graph = context->graph;
    const bool is_reverse = mem_is_reverse(scan->first);
    const size_t room = mem_room(graph, scan->first);
    const bool is_linked = mem_degree(graph, scan->first.step) > 0;
    const size_t letters = pdx_min(context->options.min_length, FILTER_LETTERS);
    for (size_t i = 0; i < letters && scan->candidates != 0; i++) {
        uint64_t outside = is_reverse ? first_places(i + 1 - pdx_min(i + 1, room))
                                      : ~first_places(room - pdx_min(room, i));
        uint64_t agree = places_with(graph, mem_move(scan->first, i).at,
                                     mem_query_code(graph, query, 0, x + i) ^ (is_reverse ? 3 : 0));
        scan->candidates &= is_linked ? agree | outside : agree & ~outside;
    }
}

/* Takes the next places of one node as candidates. False at the end of the text. */
static bool read_on(mem_text_scan *scan, const mem_context *context) {
    const mem_graph *graph = context->graph;
    size_t at = pdx_max((uint32_t)scan->rank, MEM_PAD);
    uint64_t strand = scan->rank >> 32;
    if (at >= graph->text_size - MEM_PAD) {
        at = MEM_PAD;
        strand++;
    }
    if (strand > !context->options.forward_only || graph->node_count == 0)
        return false;
    uint32_t node = mem_node_at(graph, at);
    size_t room = mem_room(graph, (mem_place){(uint32_t)at, 2 * node});
    scan->first = (mem_place){(uint32_t)at, 2 * node + (uint32_t)strand};
    scan->candidates = first_places(room);
    scan->rank = (strand << 32) + at + (room > PLACES ? PLACES : room + graph->gap);
    return true;
}

pdx_event mem_text_scan_next(mem_text_scan *scan, mem_context *context, const mem_query *query,
                             mem_start *start) {
    do {
        if (scan->candidates == 0) {
            if (!read_on(scan, context))
                return PDX_DONE;
            filter(scan, context, query, start->x);
        }
        while (scan->candidates != 0) {
            start->place = scan->first;
            start->place.at += (uint32_t)__builtin_ctzll(scan->candidates) / 2;
            scan->candidates &= scan->candidates - 1;
            if (mem_can_start_at(context, query, start->x, start->place))
                return PDX_FOUND;
        }
    } while (--context->work_left > 0);
    return PDX_PAUSED;
}
