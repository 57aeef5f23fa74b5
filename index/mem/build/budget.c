#include "index/mem/build/budget.h"

#include "index/mem/contexts.h"

enum {
    PROGRAM_BYTES = 8 << 20, /* its code, and the buffers of reading and writing */
    CONTEXT_BYTES = 2 * sizeof(mem_context) + 2, /* while they are sorted */
    LETTER_BYTES = 11,                           /* of the suffix array, its entries and its runs */
    REGION = 32,                                 /* nodes that are neighbours in the file */
};

static uint64_t names_bytes(const pdx_names *names) {
    return names->bytes.size + 8 * names->ends.count + 4 * names->slot_count;
}

uint64_t mem_input_bytes(const pdx_sequence_graph *input) {
    return PROGRAM_BYTES + names_bytes(&input->segments) + names_bytes(&input->paths) +
           input->letters.size + 8 * (input->label_ends.count + input->links.count) +
           4 * (input->steps.count + input->overlaps.count);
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
    return graph->text_size + graph->text_size / 16 + 12 * graph->nodes +
           (graph->overlaps ? 8 : 4) * graph->edge_count;
}

/* Each step, both ways, is sorted as the bytes that its number needs. */
static uint64_t haplotype_bytes(const pdx_sequence_graph *input) {
    size_t width = 1;
    while ((2 * input->label_ends.count) >> (8 * width) != 0)
        width++;
    return 2 * (4 + 5 * width) * (input->steps.count + input->path_ends.count) +
           (input->steps.count > 0 ? 128 * (input->label_ends.count + input->links.count) : 0);
}

/* The prefix table has up to four entries a letter. */
static uint64_t suffix_bytes(const mem_graph *graph, uint64_t contexts) {
    size_t prefix_length = mem_prefix_letters_for(mem_graph_letters(graph) + contexts);
    return LETTER_BYTES * graph->text_size + 4 * mem_prefix_buckets(prefix_length);
}

static bool name_tangle(const mem_graph *graph, const uint64_t *contexts, pdx_error *error) {
    size_t width = pdx_min(REGION, graph->nodes);
    uint64_t sum = 0;
    uint64_t most = 0;
    size_t last = width - 1;
    for (size_t node = 0; node < graph->nodes; node++) {
        sum = sum + contexts[node] - (node >= width ? contexts[node - width] : 0);
        if (node + 1 >= width && sum > most) {
            most = sum;
            last = node;
        }
    }
    return pdx_fail_in(error, "the graph is densest in the region from segment '%s' to '%s'",
                       PDX_SHOW(pdx_name_at(&graph->names, last + 1 - width)),
                       PDX_SHOW(pdx_name_at(&graph->names, last)));
}

static bool name_longest(const mem_graph *graph, pdx_error *error) {
    size_t longest = 0;
    for (size_t node = 1; node < graph->nodes; node++)
        if (mem_label_length(graph, node) > mem_label_length(graph, longest))
            longest = node;
    return pdx_fail_in(error, "the largest region is segment '%s', with %zu of the %zu letters",
                       PDX_SHOW(pdx_name_at(&graph->names, longest)),
                       mem_label_length(graph, longest), mem_graph_letters(graph));
}

bool mem_budget_contexts(const mem_graph *graph, const pdx_sequence_graph *input,
                         uint64_t max_memory, size_t *most, pdx_error *error) {
    *most = SIZE_MAX;
    if (max_memory == 0 || graph->nodes == 0)
        return true;
    uint64_t *by_node = pdx_allocate_zeroed(graph->nodes, sizeof *by_node, error);
    bool ok = by_node && mem_contexts_count_fewest(graph, by_node, error);
    uint64_t contexts = 0;
    for (size_t node = 0; ok && node < graph->nodes; node++)
        contexts += by_node[node];
    /* And half as much again, for what the allocator keeps of arrays that grew. */
    uint64_t held =
        (mem_input_bytes(input) - PROGRAM_BYTES + graph_bytes(graph)) * 3 / 2 + PROGRAM_BYTES;
    uint64_t others = pdx_max(haplotype_bytes(input), suffix_bytes(graph, contexts));
    ok = ok &&
         (mem_budget_allows(max_memory, held + pdx_max(CONTEXT_BYTES * contexts, others), error) ||
          (CONTEXT_BYTES * contexts > LETTER_BYTES * mem_graph_letters(graph)
               ? name_tangle(graph, by_node, error)
               : name_longest(graph, error)));
    if (ok)
        *most = (max_memory - held) / CONTEXT_BYTES;
    pdx_free(by_node);
    return ok;
}
