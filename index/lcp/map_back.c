/*
 * Step 3: from the forest's values to the 2n strings of the graph, in O(n) time (the paper's
 * Section 3.2). Equal strings share their length: the depth below a source, or infinity below a
 * cycle.
 */
#include "index/base/sort.h"
#include "index/lcp/build_stages.h"

/* `queue` has room for every node. */
static void find_lengths(const lcp_graph *forest, uint32_t *lengths, uint32_t *queue) {
    size_t count = forest->nodes - lcp_edge_count(forest);
    memset(lengths, 0xff, forest->nodes * sizeof *lengths);
    for (uint32_t source = 0; source < count; source++)
        lengths[queue[source] = source] = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t e = forest->starts[queue[i]]; e < forest->starts[queue[i] + 1]; e++)
            lengths[queue[count++] = lcp_head(forest->edges[e])] = lengths[queue[i]] + 1;
}

/*
 * Equal strings are in the order of their nodes, by infimum and then by supremum. So where the
 * nodes' ranges overlap at their ends at most, each node's two strings are neighbours.
 */
static void sort_strings(const uint32_t *ranks, size_t rank_count, const lcp_arrays *arrays,
                         uint32_t *starts) {
    size_t nodes = arrays->count / 2;
    uint32_t *by_supremum = arrays->lengths;
    uint32_t *infima = arrays->values;
    uint32_t *strings = arrays->places;
    for (uint32_t v = 0; v < nodes; v++)
        infima[v] = 2 * v;
    pdx_sort_by_key(infima, nodes, ranks + 1, rank_count, by_supremum, starts);
    pdx_sort_by_key(by_supremum, nodes, ranks, rank_count, infima, starts);
    for (uint32_t i = 0; i < arrays->count; i++)
        strings[i] = infima[i / 2] + i % 2;
    pdx_sort_by_key(strings, arrays->count, ranks, rank_count, arrays->order, starts);
}

bool lcp_map_back(const lcp_graph *forest, const uint32_t *forest_values, const uint32_t *ranks,
                  lcp_arrays *arrays, pdx_error *error) {
    uint32_t *lengths = pdx_allocate_table(forest->nodes, sizeof *lengths, error);
    uint32_t *starts = pdx_allocate_table(forest->nodes + 1, sizeof *starts, error);
    arrays->order = pdx_allocate_table(arrays->count, sizeof(uint32_t), error);
    arrays->places = pdx_allocate_table(arrays->count, sizeof(uint32_t), error);
    arrays->lengths = pdx_allocate_table(arrays->count, sizeof(uint32_t), error);
    arrays->values = pdx_allocate_table(arrays->count, sizeof(uint32_t), error);
    bool ok =
        lengths && starts && arrays->order && arrays->places && arrays->lengths && arrays->values;
    if (ok) {
        find_lengths(forest, lengths, starts);
        sort_strings(ranks, forest->nodes, arrays, starts);
    }
    for (size_t rank = 0; ok && rank < forest->nodes; rank++)
        for (uint32_t place = starts[rank]; place < starts[rank + 1]; place++) {
            bool is_new = place == starts[rank] && forest_values[rank] != PDX_LCP_INFINITE;
            arrays->places[arrays->order[place]] = place;
            arrays->lengths[place] = lengths[rank];
            arrays->values[place] = is_new ? forest_values[rank] : lengths[rank];
        }
    pdx_free(lengths);
    pdx_free(starts);
    return ok;
}

void lcp_arrays_free(lcp_arrays *arrays) {
    pdx_free(arrays->order);
    pdx_free(arrays->places);
    pdx_free(arrays->lengths);
    pdx_free(arrays->values);
    *arrays = (lcp_arrays){0};
}
