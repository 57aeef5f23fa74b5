#include "index/mem/build/memory_budget.h"

enum {
    PROGRAM_BYTES = 8 << 20, /* its code, and the buffers of reading and writing */
    REGION = 32,             /* nodes that are neighbours in the file */
    LINK_LETTERS = 16,       /* a link costs about as much as so many letters */
};

static uint64_t names_bytes(const pdx_names *names) {
    return names->bytes.size + 8 * names->ends.count + 4 * names->slot_count;
}

uint64_t mem_input_bytes(const pdx_sequence_graph *input) {
    return PROGRAM_BYTES + names_bytes(&input->segments) + names_bytes(&input->paths) +
           input->letters.size + 8 * (input->label_ends.count + input->links.count) +
           4 * (input->steps.count + input->overlaps.count) + input->encoded.records.size +
           8 * (input->encoded.record_ends.count + input->encoded.firsts.count) +
           sizeof(pdx_placement) * input->placements.count;
}

static double mebibytes(uint64_t bytes) {
    return (double)bytes / (1 << 20);
}

bool mem_budget_allows(uint64_t max_memory, uint64_t bytes, pdx_error *error) {
    enum { MEBIBYTE = 1 << 20 };
    return max_memory == 0 || bytes <= max_memory ||
           pdx_fail(error, PDX_TOO_LARGE,
                    "the build needs at least %.0fM of memory, but --max-memory is %.4gM; raise "
                    "it, or split "
                    "the input",
                    mebibytes((bytes + MEBIBYTE - 1) / MEBIBYTE * MEBIBYTE), mebibytes(max_memory));
}

static uint64_t graph_bytes(const mem_graph *graph) {
    return mem_graph_text_bytes(graph) + (sizeof(mem_node) + 8) * graph->node_count +
           (graph->overlaps ? 8 : 4) * graph->far_size + 9 * graph->ambiguous.count;
}

/* And half as much again, for what the allocator keeps of arrays that grew. */
mem_budget mem_budget_for(const mem_graph *graph, const pdx_sequence_graph *input,
                          uint64_t max_memory) {
    uint64_t held = (mem_input_bytes(input) - PROGRAM_BYTES + graph_bytes(graph)) * 3 / 2;
    return (mem_budget){max_memory, held + PROGRAM_BYTES, input, graph};
}

bool mem_budget_has_room(const mem_budget *budget, uint64_t bytes) {
    return budget->max_memory == 0 || budget->held + bytes <= budget->max_memory;
}

static size_t edges_at(const mem_graph *graph, size_t node) {
    return mem_degree(graph, (uint32_t)(2 * node)) + mem_degree(graph, (uint32_t)(2 * node + 1));
}

static bool name_tangle(const mem_budget *budget, pdx_error *error) {
    const mem_graph *graph = budget->graph;
    const pdx_names *names = &budget->input->segments;
    size_t width = pdx_min(REGION, graph->node_count);
    uint64_t sum = 0;
    uint64_t most = 0;
    size_t last = width - 1;
    for (size_t node = 0; node < graph->node_count; node++) {
        sum = sum + edges_at(graph, node) - (node >= width ? edges_at(graph, node - width) : 0);
        if (node + 1 >= width && sum > most) {
            most = sum;
            last = node;
        }
    }
    return pdx_fail_in(error, "the graph is densest in the region from segment '%s' to '%s'",
                       PDX_SHOW(pdx_names_at(names, last + 1 - width)),
                       PDX_SHOW(pdx_names_at(names, last)));
}

static bool name_longest(const mem_budget *budget, pdx_error *error) {
    const mem_graph *graph = budget->graph;
    size_t longest = 0;
    for (size_t node = 1; node < graph->node_count; node++)
        if (mem_label_length(graph, node) > mem_label_length(graph, longest))
            longest = node;
    return pdx_fail_in(error, "the largest region is segment '%s', with %zu of the %zu letters",
                       PDX_SHOW(pdx_names_at(&budget->input->segments, longest)),
                       mem_label_length(graph, longest), mem_graph_letters(graph));
}

bool mem_budget_refuse(const mem_budget *budget, uint64_t bytes, pdx_error *error) {
    const mem_graph *graph = budget->graph;
    mem_budget_allows(budget->max_memory, budget->held + bytes, error);
    if (graph->node_count == 0)
        return false;
    return LINK_LETTERS * graph->links > mem_graph_letters(graph) ? name_tangle(budget, error)
                                                                  : name_longest(budget, error);
}
