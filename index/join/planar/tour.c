/*
 * Thorup's layers, as in section 1.1 of the paper: what a root reaches, what else reaches that, and
 * so on. Every dipath lies in two neighbouring layers, and a way to the root is one dipath in each.
 */
#include "index/join/planar/planar.h"

/* The next layer grows from the queue's last one, which starts at `first`. Returns its end. */
static size_t add_layer(const join_graph *graph, join_tour *tour, uint32_t layer, uint32_t *queue,
                        size_t first, size_t count) {
    const pdx_digraph *arcs =
        &graph->sides[layer % 2 ? PDX_JOIN_PREDECESSORS : PDX_JOIN_SUCCESSORS].arcs;
    for (size_t next = first; next < count; next++) {
        for (size_t i = 0; i < pdx_degree(arcs, queue[next]); i++) {
            uint32_t other = pdx_heads(arcs, queue[next])[i];
            if (tour->layers[other] != PDX_NONE)
                continue;
            tour->layers[other] = layer;
            tour->parents[other] = queue[next];
            queue[count++] = other;
        }
    }
    return count;
}

static void add_layers(const join_graph *graph, join_tour *tour, uint32_t root, uint32_t *queue) {
    tour->layers[queue[0] = root] = 0;
    size_t count = add_layer(graph, tour, 0, queue, 0, 1);
    for (size_t first = 0, layer = 1; first < count; layer++) {
        size_t end = count;
        count = add_layer(graph, tour, (uint32_t)layer, queue, first, count);
        first = end;
    }
}

/* How far around a component the walk is: its next neighbour, and how many are left. */
typedef struct turn {
    uint32_t component, next, left;
} turn;

static turn enter(const join_embedding *embedding, uint32_t component, uint32_t parent) {
    uint32_t degree = (uint32_t)join_embedded_degree(embedding, component);
    uint32_t at = 0;
    while (at < degree && join_around(embedding, component)[at] != parent)
        at++;
    return at < degree ? (turn){component, at + 1, degree - 1} : (turn){component, 0, degree};
}

static bool walk_around(const join_embedding *embedding, join_tour *tour, uint32_t root,
                        turn *turns, pdx_error *error) {
    turns[0] = enter(embedding, root, PDX_NONE);
    bool ok = pdx_push(&tour->events, pdx_arc(root, root), error);
    for (size_t depth = 1; ok && depth > 0;) {
        turn *at = &turns[depth - 1];
        if (at->left-- == 0) {
            depth--;
            continue;
        }
        size_t degree = join_embedded_degree(embedding, at->component);
        uint32_t other = join_around(embedding, at->component)[at->next++ % degree];
        bool is_child = tour->parents[other] == at->component;
        ok = pdx_push(&tour->events, pdx_arc(is_child ? other : at->component, other), error);
        if (is_child)
            turns[depth++] = enter(embedding, other, at->component);
    }
    return ok;
}

bool join_find_tour(const join_graph *graph, const join_planar *planar, join_tour *tour,
                    pdx_error *error) {
    size_t count = graph->settings->components;
    *tour = (join_tour){.layers = pdx_allocate(count, sizeof *tour->layers, error),
                        .parents = pdx_allocate(count, sizeof *tour->parents, error)};
    uint32_t *queue = pdx_allocate_zeroed(count, sizeof *queue, error);
    turn *turns = pdx_allocate_zeroed(count, sizeof *turns, error);
    bool ok = tour->layers && tour->parents && queue && turns;
    if (ok) {
        memset(tour->layers, UINT8_MAX, count * sizeof *tour->layers);
        memset(tour->parents, UINT8_MAX, count * sizeof *tour->parents);
        /* So that no layer takes them. */
        for (size_t i = 0; i < planar->apices.count; i++)
            tour->layers[planar->apices.items[i]] = 0;
    }
    for (uint32_t root = 0; ok && root < count; root++) {
        if (tour->layers[root] != PDX_NONE)
            continue;
        add_layers(graph, tour, root, queue);
        ok = walk_around(&planar->embedding, tour, root, turns, error);
    }
    pdx_free(queue);
    pdx_free(turns);
    return ok;
}

void join_tour_free(join_tour *tour) {
    pdx_free(tour->layers);
    pdx_free(tour->parents);
    pdx_free(tour->events.items);
}
