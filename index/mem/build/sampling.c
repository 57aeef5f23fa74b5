#include "index/mem/build/sampling.h"

/* The most letters since the last sample with which a walk leaves a node forwards. */
static size_t unsampled_after(const mem_sampling *sampling, size_t node) {
    size_t length = mem_label_length(sampling->graph, node);
    return (length + sampling->stride - 1 - sampling->phases[node]) % sampling->stride;
}

/* Of a step that is not yet planned, or reversed, or overlapping, the worst is assumed. */
static void choose_phases(mem_sampling *sampling) {
    const mem_graph *graph = sampling->graph;
    const size_t worst = sampling->stride - 1;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const mem_edges back = mem_edges_of(graph, 2 * node + 1);
        size_t unsampled = graph->overlaps ? worst : 0;
        for (size_t edge = 0; edge < back.count; edge++) {
            uint32_t before = mem_edge_head(&back, edge) ^ 1;
            bool is_known = !(before & 1) && before >> 1 < node;
            unsampled =
                pdx_max(unsampled, is_known ? unsampled_after(sampling, before >> 1) : worst);
        }
        sampling->phases[node] = (uint8_t)(worst - unsampled);
    }
}

/* `left` letters of a window remain at the end of the step. */
static bool mark_onward(mem_sampling *sampling, uint32_t step, size_t left, bool only_turns,
                        pdx_u64s *pending, pdx_error *error) {
    const mem_graph *graph = sampling->graph;
    const mem_edges edges = mem_edges_of(graph, step);
    for (size_t edge = 0; edge < edges.count; edge++) {
        uint32_t next = mem_edge_head(&edges, edge);
        if (only_turns && !((next ^ step) & 1))
            continue;
        size_t added = mem_room(graph, mem_entry_place(graph, &edges, edge));
        size_t mark = 1 + left - pdx_min(left, added);
        if (mark <= sampling->turn_near[next])
            continue;
        sampling->turn_near[next] = (uint8_t)mark;
        if (mark > 1 && !pdx_push(pending, next, error))
            return false;
    }
    return true;
}

static bool mark_turns(mem_sampling *sampling, pdx_error *error) {
    pdx_u64s pending = {0};
    bool ok = true;
    for (uint32_t step = 0; ok && step < 2 * sampling->graph->node_count; step++) {
        ok = mark_onward(sampling, step, sampling->window, true, &pending, error);
        while (ok && pending.count > 0) {
            uint32_t next = (uint32_t)pending.items[--pending.count];
            ok =
                mark_onward(sampling, next, sampling->turn_near[next] - 1U, false, &pending, error);
        }
    }
    pdx_free(pending.items);
    return ok;
}

bool mem_sampling_plan(mem_sampling *sampling, const mem_graph *graph, size_t stride, size_t window,
                       pdx_error *error) {
    *sampling = (mem_sampling){graph, stride, window, pdx_allocate(graph->node_count, 1, error),
                               pdx_allocate_zeroed(2 * graph->node_count, 1, error)};
    if (!sampling->phases || !sampling->turn_near)
        return false;
    choose_phases(sampling);
    return mark_turns(sampling, error);
}

void mem_sampling_free(mem_sampling *sampling) {
    pdx_free(sampling->phases);
    pdx_free(sampling->turn_near);
    sampling->phases = sampling->turn_near = NULL;
}

typedef struct visitor {
    const mem_sampling *sampling;
    mem_sample_visitor *visit;
    void *context;
} visitor;

static bool offer(const visitor *to, mem_place place) {
    return mem_count_bases(to->sampling->graph, place, 1) == 0 || to->visit(to->context, place);
}

static bool is_regular(const mem_sampling *sampling, mem_place place) {
    size_t room = mem_room(sampling->graph, place);
    return mem_is_reverse(place) ? room % sampling->stride == 0 && room <= sampling->window
                                 : mem_offset(sampling->graph, place) % sampling->stride == 0;
}

/* The places at which walks enter the step, unless they are sampled anyway. */
static bool visit_entries(const visitor *to, uint32_t step) {
    const mem_graph *graph = to->sampling->graph;
    const mem_edges back = mem_edges_of(graph, step ^ 1);
    size_t last = SIZE_MAX;
    for (size_t edge = 0; edge < back.count; edge++) {
        size_t overlap = mem_edge_overlap(graph, &back, edge);
        mem_place entry = mem_move(mem_first_place(graph, step), overlap);
        if (overlap != last && !is_regular(to->sampling, entry) && !offer(to, entry))
            return false;
        last = overlap;
    }
    return true;
}

static bool visit_ends(const visitor *to, uint32_t node) {
    const mem_sampling *sampling = to->sampling;
    const mem_graph *graph = sampling->graph;
    if (graph->overlaps && !visit_entries(to, 2 * node))
        return false;
    if (sampling->turn_near[2 * node] == 0 && sampling->turn_near[2 * node + 1] == 0)
        return true;
    size_t most = pdx_min(sampling->window, mem_label_length(graph, node));
    for (size_t room = sampling->stride; room <= most; room += sampling->stride)
        if (!offer(to, mem_flip(mem_move(mem_first_place(graph, 2 * node), room - 1))))
            return false;
    return visit_entries(to, 2 * node + 1);
}

bool mem_sampling_visit(const mem_sampling *sampling, size_t begin, size_t end,
                        mem_sample_visitor *visit, void *context) {
    const visitor to = {sampling, visit, context};
    const mem_graph *graph = sampling->graph;
    const size_t stride = sampling->stride;
    for (uint32_t node = mem_node_at(graph, begin); graph->nodes[node].start < end; node++) {
        size_t at = graph->nodes[node].start + (size_t)sampling->phases[node];
        if (at < begin)
            at += (begin - at + stride - 1) / stride * stride;
        for (size_t stop = pdx_min(end, graph->nodes[node + 1].start); at < stop; at += stride)
            if (!offer(&to, (mem_place){(uint32_t)at, 2 * node}))
                return false;
        if (graph->nodes[node].start >= begin && !visit_ends(&to, node))
            return false;
    }
    return true;
}
