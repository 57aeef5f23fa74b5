/* Recognises the class of a graph of components, by its degrees and its connected parts. */
#include "index/base/union_find.h"
#include "index/join/build_stages.h"

/* Whether no arc closes a cycle, whichever way the arcs point. */
static bool is_forest(const pdx_digraph *arcs, uint32_t *parents) {
    for (uint32_t v = 0; v < arcs->count; v++)
        parents[v] = v;
    for (uint32_t v = 0; v < arcs->count; v++)
        for (size_t i = 0; i < pdx_degree(arcs, v); i++)
            if (!pdx_union(parents, v, pdx_heads(arcs, v)[i]))
                return false;
    return true;
}

bool join_classify(const join_graph *graph, join_graph_settings *settings, pdx_error *error) {
    const pdx_digraph *inward = &graph->sides[PDX_JOIN_PREDECESSORS].arcs;
    const pdx_digraph *outward = &graph->sides[PDX_JOIN_SUCCESSORS].arcs;
    uint32_t *parents = pdx_allocate_zeroed(outward->count, sizeof *parents, error);
    if (!parents)
        return false;
    size_t most_in = 0;
    size_t most_out = 0;
    size_t most = 0;
    size_t with_arcs = 0;
    for (size_t v = 0; v < outward->count; v++) {
        size_t degree = pdx_degree(inward, v) + pdx_degree(outward, v);
        most_in = pdx_max(most_in, pdx_degree(inward, v));
        most_out = pdx_max(most_out, pdx_degree(outward, v));
        most = pdx_max(most, degree);
        with_arcs += degree > 0;
    }
    if (!is_forest(outward, parents))
        settings->shape = JOIN_GENERAL;
    else if (most_in <= 1)
        settings->shape = most_out <= 1 ? JOIN_PATH : JOIN_OUT_TREE;
    else if (most_out <= 1)
        settings->shape = JOIN_IN_TREE;
    else
        settings->shape = most <= 2 ? JOIN_UNORIENTED_PATH : JOIN_UNORIENTED_TREE;
    settings->is_forest =
        settings->shape != JOIN_GENERAL && with_arcs > pdx_digraph_arcs(outward) + 1;
    pdx_free(parents);
    return true;
}

const char *join_class_name(const join_graph_settings *settings) {
    static const char *const names[][2] = {
        {"path", "path-forest"},
        {"unoriented-path", "unoriented-path-forest"},
        {"out-tree", "out-forest"},
        {"in-tree", "in-forest"},
        {"unoriented-tree", "unoriented-forest"},
        {"general", "general"},
    };
    uint64_t method = settings->methods[0];
    if (settings->shape == JOIN_GENERAL && method == PDX_JOIN_PLANAR)
        return settings->paths > 0 ? "nearly-planar" : "planar";
    if (settings->shape == JOIN_GENERAL && method == PDX_JOIN_PLANAR_ST)
        return "planar-st";
    return names[settings->shape][settings->is_forest != 0];
}
