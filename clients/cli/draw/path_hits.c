/*
 * The index gives the starts of a path. From them, layer k is the nodes at which its first k + 1
 * labels end. Going back, each layer keeps the nodes that have an arc into the next.
 */
#include "clients/cli/draw/path_hits.h"

#include "index/base/sort.h"

typedef struct tracer {
    draw_hits *hits;
    const pdx_paths *index;
    pdx_paths_search *search;
    PDX_VECTOR(pdx_paths_step) steps; /* of one path */
    PDX_VECTOR(pdx_u32s) layers;
} tracer;

static bool set_path(tracer *trace, const pdx_node_labelled *queries, uint32_t leaf,
                     pdx_error *error) {
    size_t count = 0;
    for (uint32_t v = leaf; v != PDX_NONE; v = queries->parents.items[v])
        count++;
    if (!pdx_reserve(&trace->steps, count, error))
        return false;
    trace->steps.count = count;
    for (uint32_t v = leaf; count-- > 0; v = queries->parents.items[v])
        trace->steps.items[count] = (pdx_paths_step){pdx_node_labelled_label(queries, v),
                                                     count > 0 ? (uint32_t)count - 1 : PDX_NONE};
    while (trace->layers.count < trace->steps.count)
        if (!pdx_push(&trace->layers, (pdx_u32s){0}, error))
            return false;
    size_t leaves;
    return pdx_paths_set_query(trace->search, trace->steps.items, trace->steps.count, &leaves,
                               error);
}

static bool find_starts(tracer *trace, pdx_u32s *starts, pdx_error *error) {
    pdx_event event;
    pdx_run run;
    starts->count = 0;
    pdx_paths_seek_starts(trace->search, 0, 0);
    while ((event = pdx_paths_next_starts(trace->search, &run, error)) < PDX_DONE) {
        for (size_t i = 0; event == PDX_FOUND && i < run.count; i++) {
            trace->hits->nodes[run.items[i]] |= DRAW_STARTS_PATH;
            if (!pdx_push(starts, run.items[i], error))
                return false;
        }
    }
    return event == PDX_DONE;
}

static bool repeats_a_label(const tracer *trace) {
    for (size_t i = 0; i < trace->steps.count; i++)
        for (size_t j = 0; j < i; j++)
            if (pdx_span_equal(trace->steps.items[i].label, trace->steps.items[j].label))
                return true;
    return false;
}

static bool extend(const tracer *trace, const pdx_u32s *layer, pdx_span label, pdx_u32s *next,
                   pdx_error *error) {
    const pdx_digraph *graph = &trace->hits->graph;
    next->count = 0;
    for (size_t i = 0; i < layer->count; i++) {
        for (size_t k = 0; k < pdx_degree(graph, layer->items[i]); k++) {
            uint32_t head = pdx_heads(graph, layer->items[i])[k];
            if (pdx_span_equal(pdx_paths_node_of(trace->index, head).label, label) &&
                !pdx_push(next, head, error))
                return false;
        }
    }
    return pdx_u32s_sort_unique(next, error);
}

static void mark_arcs(draw_hits *hits, pdx_u32s *layer, const pdx_u32s *next) {
    const pdx_digraph *graph = &hits->graph;
    size_t kept = 0;
    for (size_t i = 0; i < layer->count; i++) {
        uint32_t tail = layer->items[i];
        bool goes_on = false;
        for (size_t arc = graph->starts[tail]; arc < graph->starts[tail + 1]; arc++) {
            if (!pdx_u32s_has(next, graph->heads[arc]))
                continue;
            hits->nodes[graph->heads[arc]] |= DRAW_ON_PATH;
            hits->arcs[arc] = goes_on = true;
        }
        if (goes_on)
            layer->items[kept++] = tail;
    }
    layer->count = kept;
}

static bool mark_path(tracer *trace, pdx_error *error) {
    pdx_u32s *layers = trace->layers.items;
    if (!find_starts(trace, &layers[0], error))
        return false;
    if (layers[0].count > 0 && pdx_paths_has_cycles(trace->index) && repeats_a_label(trace)) {
        trace->hits->has_bare_starts = true;
        return true;
    }
    for (size_t k = 1; k < trace->steps.count; k++)
        if (!extend(trace, &layers[k - 1], trace->steps.items[k].label, &layers[k], error))
            return false;
    for (size_t k = trace->steps.count; k-- > 1;)
        mark_arcs(trace->hits, &layers[k - 1], &layers[k]);
    return true;
}

static bool begin_hits(draw_hits *hits, const pdx_paths *index, pdx_error *error) {
    *hits = (draw_hits){0};
    return pdx_paths_digraph(index, &hits->graph, error) &&
           (hits->nodes = pdx_allocate_zeroed(hits->graph.count, sizeof *hits->nodes, error)) &&
           (hits->arcs =
                pdx_allocate_zeroed(pdx_digraph_arcs(&hits->graph), sizeof *hits->arcs, error));
}

/* The first node is the motif's root. A node's heads ascend. */
static void mark_motif(draw_hits *hits, const pdx_paths *index, const pdx_u32s *nodes) {
    const pdx_digraph *graph = &hits->graph;
    hits->nodes[nodes->items[0]] |= DRAW_STARTS_PATH;
    for (size_t i = 1; i < nodes->count; i++) {
        const uint32_t parent = pdx_paths_node_of(index, nodes->items[i]).parent;
        hits->nodes[nodes->items[i]] |= DRAW_ON_PATH;
        const size_t arc = parent < graph->count
                               ? pdx_lower_bound(graph->heads, graph->starts[parent],
                                                 graph->starts[parent + 1], nodes->items[i])
                               : SIZE_MAX;
        if (arc < pdx_digraph_arcs(graph))
            hits->arcs[arc] = true;
    }
}

static bool mark_matches(draw_hits *hits, const pdx_paths *index, pdx_motif_search *search,
                         pdx_error *error) {
    pdx_u32s nodes = {0};
    pdx_event event;
    bool ok = true;
    while (ok && (event = pdx_motif_search_next(search, &(uint32_t){0}, error)) < PDX_DONE) {
        nodes.count = 0;
        ok = event == PDX_PAUSED || pdx_motif_search_nodes(search, &nodes, error);
        if (ok && nodes.count > 0)
            mark_motif(hits, index, &nodes);
    }
    pdx_free(nodes.items);
    return ok && event == PDX_DONE;
}

bool draw_hits_match(draw_hits *hits, const pdx_paths *index, const pdx_node_labelled *motifs,
                     bool possible, pdx_error *error) {
    pdx_motif_search *search =
        begin_hits(hits, index, error) ? pdx_motif_search_open(index, possible, error) : NULL;
    pdx_motif_nodes nodes = {0};
    bool ok = search != NULL;
    for (size_t i = 0; ok && i < pdx_node_labelled_trees(motifs); i++)
        ok = pdx_motif_of(motifs, i, &nodes, error) &&
             pdx_motif_search_begin(search, nodes.items, nodes.count, error) &&
             mark_matches(hits, index, search, error);
    pdx_free(nodes.items);
    pdx_motif_search_close(search);
    return ok;
}

bool draw_hits_find(draw_hits *hits, const pdx_paths *index, const pdx_node_labelled *queries,
                    pdx_error *error) {
    tracer trace = {.hits = hits, .index = index};
    bool ok =
        begin_hits(hits, index, error) && (trace.search = pdx_paths_search_open(index, error));
    size_t count = queries->parents.count;
    for (uint32_t v = 0; ok && v < count; v++)
        if (v + 1 == count || queries->parents.items[v + 1] != v)
            ok = set_path(&trace, queries, v, error) && mark_path(&trace, error);
    pdx_paths_search_close(trace.search);
    for (size_t k = 0; k < trace.layers.count; k++)
        pdx_free(trace.layers.items[k].items);
    pdx_free(trace.layers.items);
    pdx_free(trace.steps.items);
    return ok;
}

void draw_hits_free(draw_hits *hits) {
    pdx_digraph_free(&hits->graph);
    pdx_free(hits->nodes);
    pdx_free(hits->arcs);
}
