/*
 * The contexts of a graph that is not Wheeler: each distinct string of q letters that is read
 * backwards from each node, or fewer where a source ends it. They grow a letter at a time, in
 * sorted order, until they tell the nodes apart or would be more than a few an edge. So this takes
 * O(q m) time, apart from sorting each context's nodes, and O(m) words.
 */
#include "index/base/sort.h"
#include "index/lcp/build_stages.h"

enum { CONTEXTS_AN_EDGE = 4 };

/* Pairs of a key and a node, which ascend. */
typedef struct context_list {
    uint64_t *keys;
    uint32_t *nodes;
    size_t count, distinct; /* pairs; keys */
} context_list;

static bool allocate_list(context_list *list, size_t count, pdx_error *error) {
    *list = (context_list){pdx_allocate_zeroed(count, sizeof(uint64_t), error),
                           pdx_allocate_zeroed(count, sizeof(uint32_t), error), count, 1};
    return list->keys && list->nodes;
}

static void free_list(context_list *list) {
    pdx_free(list->keys);
    pdx_free(list->nodes);
    *list = (context_list){0};
}

static bool find_sources(const lcp_graph *graph, pdx_u32s *sources, pdx_error *error) {
    bool *is_entered = pdx_allocate_zeroed(graph->nodes, sizeof *is_entered, error);
    bool ok = is_entered != NULL;
    for (size_t e = 0; ok && e < lcp_edge_count(graph); e++)
        is_entered[lcp_head(graph->edges[e])] = true;
    for (uint32_t v = 0; ok && v < graph->nodes; v++)
        ok = is_entered[v] || pdx_push(sources, v, error);
    pdx_free(is_entered);
    return ok;
}

/* Counts the longer pairs by their first letters, with repeats. It stops once they pass `most`. */
static size_t count_longer(const lcp_graph *graph, const context_list *list, size_t sources,
                           size_t most, uint32_t *counts) {
    size_t total = sources;
    memset(counts, 0, (graph->letters + 1) * sizeof *counts);
    counts[0] = (uint32_t)sources;
    for (size_t i = 0; i < list->count && total <= most; i++)
        for (size_t e = graph->starts[list->nodes[i]]; e < graph->starts[list->nodes[i] + 1]; e++) {
            counts[lcp_letter(graph->edges[e])]++;
            total++;
        }
    return total;
}

/* Sorts each key's nodes, and drops repeats. */
static bool tidy(context_list *list, pdx_error *error) {
    pdx_u32s scratch = {0};
    size_t kept = 0;
    bool ok = true;
    list->distinct = 0;
    for (size_t first = 0, end = 0; ok && first < list->count; first = end, list->distinct++) {
        uint64_t key = list->keys[first];
        while (end < list->count && list->keys[end] == key)
            end++;
        if ((ok = pdx_reserve(&scratch, end - first, error)))
            pdx_sort_u32(list->nodes + first, end - first, scratch.items);
        for (size_t i = first; i < end; i++)
            if (i == first || list->nodes[i] != list->nodes[kept - 1]) {
                list->keys[kept] = key;
                list->nodes[kept++] = list->nodes[i];
            }
    }
    list->count = kept;
    pdx_free(scratch.items);
    return ok;
}

/* `counts` is as count_longer left it. */
static bool lengthen(const lcp_graph *graph, context_list *list, const pdx_u32s *sources,
                     uint32_t *counts, pdx_error *error) {
    unsigned bits = pdx_bits_for(graph->letters);
    context_list longer;
    pdx_counts_to_starts(counts, graph->letters + 1);
    bool ok = allocate_list(&longer, counts[graph->letters + 1], error);
    for (size_t i = 0; ok && i < sources->count; i++)
        longer.nodes[i] = sources->items[i];
    for (size_t i = 0; ok && i < list->count; i++)
        for (size_t e = graph->starts[list->nodes[i]]; e < graph->starts[list->nodes[i] + 1]; e++) {
            uint32_t letter = lcp_letter(graph->edges[e]);
            longer.keys[counts[letter]] = lcp_prepend(letter, list->keys[i], bits);
            longer.nodes[counts[letter]++] = lcp_head(graph->edges[e]);
        }
    free_list(list);
    *list = longer;
    return ok && tidy(list, error);
}

static bool find_contexts(const lcp_graph *graph, context_list *list, uint32_t *length,
                          pdx_error *error) {
    size_t most = pdx_min(CONTEXTS_AN_EDGE * lcp_edge_count(graph) + graph->nodes, UINT32_MAX);
    pdx_u32s sources = {0};
    uint32_t *counts = pdx_allocate(graph->letters + 2, sizeof *counts, error);
    bool ok =
        counts && find_sources(graph, &sources, error) && allocate_list(list, graph->nodes, error);
    for (uint32_t v = 0; ok && v < graph->nodes; v++)
        list->nodes[v] = v;
    /* The first letter always fits, since it makes one pair for each edge and each source. */
    for (*length = 0; ok && *length < 64 / pdx_bits_for(graph->letters); ++*length) {
        bool tells_apart = *length > 0 && 2 * list->count <= 3 * list->distinct;
        if (tells_apart || count_longer(graph, list, sources.count, most, counts) > most)
            break;
        ok = lengthen(graph, list, &sources, counts, error);
    }
    pdx_free(sources.items);
    pdx_free(counts);
    return ok;
}

bool lcp_write_contexts(const lcp_graph *graph, uint32_t *length, pdx_writer *writer,
                        pdx_error *error) {
    context_list list = {0};
    pdx_u32s starts = {0};
    bool ok = find_contexts(graph, &list, length, error);
    for (size_t i = 0; ok && i < list.count; i++)
        if (i == 0 || list.keys[i] != list.keys[starts.count - 1]) {
            list.keys[starts.count] = list.keys[i];
            ok = pdx_push(&starts, (uint32_t)i, error);
        }
    ok = ok && pdx_push(&starts, (uint32_t)list.count, error) &&
         pdx_writer_add_array(writer, "contexts", list.keys, starts.count - 1, error) &&
         pdx_writer_add_array(writer, "contexts.starts", starts.items, starts.count, error) &&
         pdx_writer_add_array(writer, "contexts.nodes", list.nodes, list.count, error) &&
         pdx_writer_add_array(writer, "edges", graph->edges, lcp_edge_count(graph), error) &&
         pdx_writer_add_array(writer, "edges.starts", graph->starts, graph->nodes + 1, error);
    free_list(&list);
    pdx_free(starts.items);
    return ok;
}
