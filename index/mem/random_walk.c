/* A random walk, as a read without errors. */
#include "index/base/random.h"
#include "index/mem/internal.h"

void mem_random_walk(const void *view, uint64_t seed, size_t length, pdx_buffer *out) {
    const mem_graph *graph = &((const pdx_mem *)view)->graph;
    if (graph->node_count == 0)
        return;
    size_t at = MEM_PAD + pdx_random_below(&seed, graph->text_size - 2 * (size_t)MEM_PAD);
    uint32_t step = 2 * mem_node_at(graph, at);
    step |= mem_is_dna(graph) && pdx_random_below(&seed, 2);
    size_t size = mem_label_length(graph, step >> 1);
    /* Where nothing follows the node, early enough to be whole if the node allows. */
    size_t starts = mem_degree(graph, step) > 0 ? size : size - pdx_min(size, length) + 1;
    for (size_t offset = pdx_random_below(&seed, starts); length > 0; length--) {
        if (offset == mem_label_length(graph, step >> 1)) {
            const mem_edges edges = mem_edges_of(graph, step);
            if (edges.count == 0)
                return;
            size_t edge = pdx_random_below(&seed, edges.count);
            step = mem_edge_head(&edges, edge);
            offset = mem_edge_overlap(graph, &edges, edge);
        }
        pdx_buffer_put(out, mem_letter_at(graph, mem_move(mem_first_place(graph, step), offset++)));
    }
}
