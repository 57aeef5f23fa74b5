#include "index/mem/search/matching_edges.h"

static mem_matching_edges read_edges(const mem_graph *graph, const mem_edges edges, unsigned code) {
    mem_matching_edges matching = {0};
    for (uint32_t edge = (uint32_t)edges.count; edge-- > 0;) {
        mem_place entry = mem_entry_place(graph, &edges, edge);
        bool fits = mem_has_code(graph, entry, code);
        matching.first = fits ? edge : matching.first;
        matching.entry = fits ? entry : matching.entry;
        matching.end = fits && matching.end == 0 ? edge + 1 : matching.end;
        matching.has_other |= !fits;
    }
    return matching;
}

mem_matching_edges mem_far_edges_matching(mem_edge_cache *cache, const mem_graph *graph,
                                          uint32_t step, unsigned code, int64_t *work_left) {
    enum { FEW_EDGES = 8 };
    const mem_edges edges = mem_edges_of(graph, step);
    if (edges.count <= FEW_EDGES)
        return read_edges(graph, edges, code);
    const uint64_t key = pdx_arc(step, code + 1);
    struct mem_cached_edges *slot = &cache->slots[(step + code) % PDX_COUNT(cache->slots)];
    if (slot->key != key) {
        *slot = (struct mem_cached_edges){key, read_edges(graph, edges, code)};
        *work_left -= (int64_t)edges.count / 2;
    }
    return slot->matching;
}
