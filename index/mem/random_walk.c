/* A random walk, as a read without errors. */
#include "index/base/random.h"
#include "index/mem/internal.h"

static char letter_at(const mem_graph *graph, mem_place place) {
    char letter = pdx_fold(graph->alphabet, (char)graph->text[place.at]);
    return (char)(place.reverse && pdx_is_letter(letter) ? pdx_complement(letter) : letter);
}

void mem_sample(const void *view, uint64_t seed, size_t length, pdx_buffer *out) {
    const mem_graph *graph = &((const pdx_mem *)view)->graph;
    if (graph->nodes == 0)
        return;
    size_t at = MEM_PAD + pdx_random_below(&seed, graph->text_size - 2 * (size_t)MEM_PAD);
    uint32_t step = mem_step_at(graph, (mem_place){(uint32_t)at, false});
    step |= mem_is_dna(graph) && pdx_random_below(&seed, 2);
    size_t size = mem_label_length(graph, step >> 1);
    /* Where nothing follows the node, early enough to be whole if the node allows. */
    size_t starts = mem_degree(graph, step) > 0 ? size : size - pdx_min(size, length) + 1;
    for (size_t offset = pdx_random_below(&seed, starts); length > 0; length--) {
        if (offset == mem_label_length(graph, step >> 1)) {
            if (mem_degree(graph, step) == 0)
                return;
            size_t edge =
                graph->edge_starts[step] + pdx_random_below(&seed, mem_degree(graph, step));
            step = graph->edges[edge];
            offset = mem_overlap(graph, edge);
        }
        pdx_buffer_put(out, letter_at(graph, mem_move(mem_first_place(graph, step), offset++)));
    }
}
