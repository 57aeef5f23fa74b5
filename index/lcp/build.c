/* Builds an lcp index: the paper's three steps, and then what matching statistics need. */
#include <stdio.h>

#include "index/lcp/build_stages.h"

/* A graph that is a forest already is its own, and each node is the rank of both its strings. */
static bool find_arrays(const lcp_graph *graph, bool is_forest, lcp_arrays *arrays,
                        const pdx_progress *progress, pdx_error *error) {
    lcp_graph made = {0};
    const lcp_graph *forest = is_forest ? graph : &made;
    uint32_t *ranks = pdx_allocate_table(arrays->count, sizeof *ranks, error);
    for (uint32_t string = 0; ranks && is_forest && string < arrays->count; string++)
        ranks[string] = string / 2;
    pdx_report_progress(progress, "ranking strings", 0, 0);
    bool ok = ranks && (is_forest || lcp_rank(graph, ranks, &made, error));
    pdx_report_progress(progress, "comparing strings", 0, 0);
    uint32_t *values = ok ? pdx_allocate_table(forest->nodes, sizeof *values, error) : NULL;
    ok = values && lcp_compare_forest(forest, values, error) &&
         lcp_map_back(forest, values, ranks, arrays, error);
    pdx_free(values);
    pdx_free(ranks);
    lcp_graph_free(&made);
    return ok;
}

static bool write_arrays(const lcp_arrays *arrays, lcp_settings *settings, pdx_writer *writer,
                         pdx_error *error) {
    settings->distinct = 1;
    for (size_t place = 1; place < arrays->count; place++) {
        settings->distinct += !lcp_repeats(arrays->values, arrays->lengths, place);
        if (arrays->values[place] != PDX_LCP_INFINITE)
            settings->longest = pdx_max(settings->longest, arrays->values[place]);
    }
    return pdx_writer_add_array(writer, "order", arrays->order, arrays->count, error) &&
           pdx_writer_add_array(writer, "places", arrays->places, arrays->count, error) &&
           pdx_writer_add_array(writer, "lengths", arrays->lengths, arrays->count, error) &&
           pdx_writer_add_minima(writer, "lcp", arrays->values, arrays->count, error);
}

bool pdx_lcp_build(const pdx_edge_labelled *input, pdx_writer *writer, const pdx_progress *progress,
                   pdx_error *error) {
    if (input->nodes == 0)
        return pdx_fail(error, PDX_BAD_INPUT, "the graph has no node");
    lcp_settings settings = {.nodes = input->nodes,
                             .naming = input->naming,
                             .kmer_length = (uint32_t)input->kmer_length,
                             .was_sorted = input->is_sorted_forest,
                             .alphabet = (uint8_t)input->alphabet,
                             .both_strands = input->both_strands};
    snprintf(settings.format, sizeof settings.format, "%s", input->format);
    const pdx_node_names names = pdx_edge_labelled_names(input);
    lcp_graph graph = {0};
    pdx_u32s alphabet = {0};
    lcp_arrays arrays = {.count = 2 * input->nodes};
    bool is_wheeler = false;
    bool ok = lcp_graph_of(&graph, input, &alphabet, error) &&
              find_arrays(&graph, input->is_sorted_forest, &arrays, progress, error) &&
              write_arrays(&arrays, &settings, writer, error);
    pdx_report_progress(progress, "sorting edges", 0, 0);
    ok = ok && lcp_write_wheeler(&graph, &arrays, &is_wheeler, writer, error);
    lcp_arrays_free(&arrays);
    settings.edges = ok ? lcp_edge_count(&graph) : 0;
    ok = ok &&
         (is_wheeler || lcp_write_contexts(&graph, &settings.context_length, writer, error)) &&
         lcp_write_names(&names, writer, error) &&
         pdx_writer_add_array(writer, "alphabet", alphabet.items, alphabet.count, error) &&
         pdx_writer_add_array(writer, "settings", &settings, 1, error);
    lcp_graph_free(&graph);
    pdx_free(alphabet.items);
    return ok;
}
