#include "index/lcp/graph.h"

#include "index/base/sort.h"

bool lcp_graph_build(lcp_graph *graph, const pdx_edge *edges, size_t count, const uint32_t *numbers,
                     pdx_error *error) {
    uint32_t *starts = pdx_allocate_zeroed(graph->nodes + 1, sizeof *starts, error);
    uint64_t *rows = pdx_allocate_table(count, sizeof *rows, error);
    graph->starts = starts;
    graph->edges = rows;
    if (!starts || !rows)
        return false;
    for (size_t i = 0; i < count; i++)
        starts[edges[i].tail]++;
    pdx_counts_to_ends(starts, graph->nodes);
    for (size_t i = count; i-- > 0;)
        rows[--starts[edges[i].tail]] =
            lcp_edge(numbers ? numbers[edges[i].letter] : edges[i].letter, edges[i].head);
    size_t kept = 0;
    for (size_t v = 0; v < graph->nodes; v++) {
        uint64_t *row = rows + starts[v];
        size_t degree = pdx_sort_unique(row, starts[v + 1] - starts[v]);
        starts[v] = (uint32_t)kept;
        for (size_t i = 0; i < degree; i++)
            rows[kept++] = row[i];
    }
    starts[graph->nodes] = (uint32_t)kept;
    return true;
}

bool lcp_graph_of(lcp_graph *graph, const pdx_edge_labelled *input, pdx_u32s *alphabet,
                  pdx_error *error) {
    const pdx_edge *edges = input->edges.items;
    size_t last_code = 0;
    for (size_t i = 0; i < input->edges.count; i++)
        last_code = pdx_max(last_code, edges[i].letter);
    uint32_t *numbers = pdx_allocate_zeroed(last_code + 1, sizeof *numbers, error);
    bool ok = numbers != NULL;
    for (size_t i = 0; ok && i < input->edges.count; i++)
        numbers[edges[i].letter] = 1;
    for (size_t code = 0; ok && code <= last_code; code++)
        if (numbers[code] && (ok = pdx_push(alphabet, (uint32_t)code, error)))
            numbers[code] = (uint32_t)alphabet->count;
    *graph = (lcp_graph){.nodes = input->nodes, .letters = alphabet->count};
    ok = ok && lcp_graph_build(graph, edges, input->edges.count, numbers, error);
    pdx_free(numbers);
    return ok;
}

void lcp_graph_free(lcp_graph *graph) {
    pdx_free(graph->starts);
    pdx_free(graph->edges);
    *graph = (lcp_graph){0};
}
