#include "index/mem/search/matching_edges.h"

static mem_onward read_edges(const mem_graph *graph, const mem_edges edges, unsigned code) {
    mem_onward onward = {0};
    for (uint32_t edge = (uint32_t)edges.count; edge-- > 0;) {
        mem_place entry = mem_entry_place(graph, &edges, edge);
        bool fits = mem_has_code(graph, entry, code);
        onward.first = fits ? edge : onward.first;
        onward.entry = fits ? entry : onward.entry;
        onward.end = fits && onward.end == 0 ? edge + 1 : onward.end;
        onward.has_other |= !fits;
    }
    return onward;
}

mem_onward mem_onward_far(mem_onward_cache *cache, const mem_graph *graph, uint32_t step,
                          unsigned code, int64_t *work_left) {
    enum { FEW_EDGES = 8 };
    const mem_edges edges = mem_edges_of(graph, step);
    if (edges.count <= FEW_EDGES)
        return read_edges(graph, edges, code);
    const uint64_t key = pdx_arc(step, code + 1);
    struct mem_cached_onward *slot = &cache->slots[(step + code) % PDX_COUNT(cache->slots)];
    if (slot->key != key) {
        *slot = (struct mem_cached_onward){key, read_edges(graph, edges, code)};
        *work_left -= (int64_t)edges.count / 2;
    }
    return slot->onward;
}
