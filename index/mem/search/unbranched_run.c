#include "index/mem/search/unbranched_run.h"

static inline bool are_equal(const uint8_t *a, size_t i, const uint8_t *b, size_t j,
                             size_t length) {
    for (; length > MEM_COMPARED_LETTERS;
         length -= MEM_COMPARED_LETTERS, i += MEM_COMPARED_LETTERS, j += MEM_COMPARED_LETTERS)
        if ((mem_packed_from(a, i) ^ mem_packed_from(b, j)) << 8 != 0)
            return false;
    return (mem_packed_from(a, i) ^ mem_packed_from(b, j)) << (64 - 2 * length) == 0;
}

/* The near edge that alone starts with the base, as its field; or PDX_NONE. */
static inline uint32_t only_edge(uint32_t word, unsigned base, bool stops_at_forks) {
    uint32_t count = word >> MEM_EDGE_BITS;
    uint32_t second = word >> MEM_NEAR_BITS;
    uint32_t fits_first = (word & 3) == base;
    uint32_t fits_second = ((second & 3) == base) & (count >> 1);
    bool is_only = (count - 1 <= !stops_at_forks) & (fits_first ^ fits_second);
    return is_only ? word >> fits_second * MEM_NEAR_BITS : PDX_NONE;
}

/* It keeps to one strand of the graph, so that `is_reverse` is a constant of each copy. */
static inline __attribute__((always_inline)) size_t pass_on_strand(mem_unbranched_run *run,
                                                                   const mem_graph *graph,
                                                                   mem_passed_node *restrict passed,
                                                                   const bool is_reverse) {
    const mem_node *nodes = graph->nodes;
    const uint8_t *text = graph->text;
    const uint8_t *along = run->query->strands[run->strand];
    const uint8_t *compared = run->query->strands[run->strand ^ is_reverse];
    const size_t mirror = MEM_PAD + run->query->length;
    const size_t limit = run->limit;
    const bool stops_at_forks = run->stops_at_forks;
    mem_place place = run->place;
    size_t x = run->x;
    size_t count = 0;
    for (; count < MEM_PASSED_AT_ONCE; count++) {
        const mem_node *node = &nodes[place.step >> 1];
        size_t first = is_reverse ? node->start : place.at;
        size_t room = (is_reverse ? place.at + 1 : node[1].start) - first;
        size_t y = x + room;
        if (y >= limit || room > MEM_LONG_MATCH ||
            !are_equal(compared, is_reverse ? mirror - y : MEM_PAD + x, text, first, room))
            break;
        uint32_t edge = only_edge(node->edges[is_reverse], mem_packed_letter(along, MEM_PAD + y),
                                  stops_at_forks);
        uint32_t next = mem_near_head(place.step, edge, 0);
        if (edge == PDX_NONE || (next & 1) != is_reverse)
            break;
        passed[count] = (mem_passed_node){place.step, (uint32_t)y};
        place = (mem_place){nodes[(next >> 1) + is_reverse].start - is_reverse, next};
        x = y;
    }
    run->x = x;
    run->place = place;
    return count;
}

size_t mem_pass_unbranched(mem_unbranched_run *run, mem_context *context, mem_passed_node *passed) {
    size_t count = mem_is_reverse(run->place) ? pass_on_strand(run, context->graph, passed, true)
                                              : pass_on_strand(run, context->graph, passed, false);
    context->work_left -= (int64_t)count;
    return count;
}
