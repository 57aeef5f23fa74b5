/*
 * Longest paths in a topological order, in time linear in the graph. Where a cycle leaves no node
 * free, the first in the input goes next, and the links back to it count for nothing.
 */
#include "clients/cli/draw/graph_axis.h"

#include "index/base/digraph.h"
#include "index/base/union_find.h"

/* A link that changes strand has no direction, so it follows the order of the input. */
static bool make_digraph(pdx_digraph *graph, const pdx_mem *index, pdx_error *error) {
    pdx_u64s arcs = {0};
    bool ok = true;
    for (uint32_t step = 0; ok && step < 2 * pdx_mem_nodes(index); step++) {
        for (size_t k = 0; ok && k < pdx_mem_degree(index, step); k++) {
            uint32_t next = pdx_mem_next_step(index, step, k);
            if ((step ^ next) & 1 ? step < next : !(step & 1))
                ok = pdx_push(&arcs, pdx_arc(step >> 1, next >> 1), error);
        }
    }
    ok = ok && pdx_digraph_build(graph, pdx_mem_nodes(index), arcs.items, arcs.count, error);
    pdx_free(arcs.items);
    return ok;
}

/* `ranks` starts as zeros. Until a node is queued, it counts the arcs that the node waits for. */
static void sort_nodes(const pdx_digraph *graph, uint32_t *order, uint32_t *ranks) {
    size_t queued = 0;
    for (size_t arc = 0; arc < pdx_digraph_arcs(graph); arc++)
        ranks[graph->heads[arc]]++;
    for (uint32_t v = 0; v < graph->count; v++)
        if (ranks[v] == 0)
            order[queued++] = v;
    for (uint32_t done = 0, first = 0; done < graph->count; done++) {
        for (; done == queued; first++) {
            if (ranks[first] > 0)
                order[queued++] = first;
            ranks[first] = 0;
        }
        for (size_t k = 0; k < pdx_degree(graph, order[done]); k++) {
            uint32_t head = pdx_heads(graph, order[done])[k];
            if (ranks[head] > 0 && --ranks[head] == 0)
                order[queued++] = head;
        }
    }
    for (uint32_t rank = 0; rank < graph->count; rank++)
        ranks[order[rank]] = rank;
}

/* The least distance between the starts of an arc's two nodes. */
static uint32_t stride(const pdx_mem *index, uint32_t tail, uint32_t head) {
    size_t overlap = 0;
    for (uint32_t strands = 0; strands < 3; strands++)
        if (pdx_mem_link(index, tail << 1 | strands >> 1, head << 1 | (strands & 1), &overlap))
            break;
    return (uint32_t)(pdx_mem_node_length(index, tail) - overlap);
}

/* Each node goes as far left as it can, and then up to those after it, which brings tips along. */
static void place(uint32_t *starts, const pdx_mem *index, const pdx_digraph *graph,
                  const uint32_t *order, const uint32_t *ranks) {
    for (size_t rank = 0; rank < graph->count; rank++) {
        uint32_t tail = order[rank];
        for (size_t k = 0; k < pdx_degree(graph, tail); k++) {
            uint32_t head = pdx_heads(graph, tail)[k];
            if (ranks[head] > rank)
                starts[head] =
                    (uint32_t)pdx_max(starts[head], starts[tail] + stride(index, tail, head));
        }
    }
    for (size_t rank = graph->count; rank-- > 0;) {
        uint32_t tail = order[rank];
        size_t latest = SIZE_MAX;
        for (size_t k = 0; k < pdx_degree(graph, tail); k++) {
            uint32_t head = pdx_heads(graph, tail)[k];
            if (ranks[head] > rank)
                latest = pdx_min(latest, starts[head] - stride(index, tail, head));
        }
        if (latest != SIZE_MAX)
            starts[tail] = (uint32_t)latest;
    }
}

static void find_components(uint32_t *roots, const pdx_digraph *graph) {
    for (uint32_t v = 0; v < graph->count; v++)
        roots[v] = v;
    for (uint32_t v = 0; v < graph->count; v++)
        for (size_t k = 0; k < pdx_degree(graph, v); k++)
            pdx_union(roots, v, pdx_heads(graph, v)[k]);
    for (uint32_t v = 0; v < graph->count; v++)
        roots[v] = pdx_find_root(roots, v);
}

bool draw_axis_build(draw_axis *axis, const pdx_mem *index, pdx_error *error) {
    size_t count = pdx_mem_nodes(index);
    pdx_digraph graph = {0};
    uint32_t *room = NULL;
    *axis = (draw_axis){0};
    bool ok = make_digraph(&graph, index, error) &&
              (axis->starts = pdx_allocate_zeroed(count, sizeof *axis->starts, error)) &&
              (axis->components = pdx_allocate(count, sizeof *axis->components, error)) &&
              (room = pdx_allocate_zeroed(2 * count, sizeof *room, error));
    if (ok) {
        sort_nodes(&graph, room, room + count);
        place(axis->starts, index, &graph, room, room + count);
        find_components(axis->components, &graph);
    }
    pdx_digraph_free(&graph);
    pdx_free(room);
    return ok;
}

void draw_axis_free(draw_axis *axis) {
    pdx_free(axis->starts);
    pdx_free(axis->components);
}
