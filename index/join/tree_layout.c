/*
 * Lays out a forest, however its arcs point, in O(n), so that each set is O(log n) ranges.
 *
 * Take predecessors, and root each tree at a sink. Thorup's layers then alternate between arcs that
 * point up and arcs that point down, and a set lies in two of them: a way up against arcs that
 * point down, and the fringes that point up to that way. A vertex and its fringe are one block, in
 * preorder, as in section 4.2 of the paper. The blocks of a heavy path follow each other, as in its
 * appendix A. So a path or an in-tree has one range for each vertex, and an unoriented path three
 * at most.
 */
#include "index/join/build_stages.h"

typedef struct tree_node {
    uint32_t parent;
    uint32_t heavy;  /* the largest child that is no fringe; PDX_NONE in a fringe */
    uint32_t weight; /* the components below it */
    uint32_t block;  /* the vertices in it and its fringe */
    uint32_t filled; /* the next free place of the block */
    bool is_reached, is_fringe;
} tree_node;

static size_t add_children(const join_layout *layout, uint32_t parent, tree_node *nodes,
                           uint32_t *queue, size_t count) {
    for (size_t side = 0; side < 2; side++) {
        const pdx_digraph *arcs = &layout->graph->sides[side].arcs;
        for (size_t i = 0; i < pdx_degree(arcs, parent); i++) {
            uint32_t child = pdx_heads(arcs, parent)[i];
            if (nodes[child].is_reached)
                continue;
            nodes[child] = (tree_node){.parent = parent,
                                       .heavy = PDX_NONE,
                                       .is_reached = true,
                                       .is_fringe = side == layout->direction};
            queue[count++] = child;
        }
    }
    return count;
}

/* Leaves parents before their children in the queue. */
static void root_trees(const join_layout *layout, tree_node *nodes, uint32_t *queue) {
    for (size_t i = layout->count, count = 0, next = 0; i-- > 0;) {
        uint32_t root = join_nth(layout, i);
        if (nodes[root].is_reached)
            continue;
        nodes[root] = (tree_node){.parent = PDX_NONE, .heavy = PDX_NONE, .is_reached = true};
        for (queue[count++] = root; next < count; next++)
            count = add_children(layout, queue[next], nodes, queue, count);
    }
}

static void weigh(const join_layout *layout, tree_node *nodes, const uint32_t *queue) {
    for (size_t i = layout->count; i-- > 0;) {
        tree_node *node = &nodes[queue[i]];
        node->weight++;
        node->block += join_width(layout->graph, queue[i]);
        if (node->parent == PDX_NONE)
            continue;
        tree_node *parent = &nodes[node->parent];
        parent->weight += node->weight;
        if (node->is_fringe)
            parent->block += node->block;
        else if (!parent->is_fringe &&
                 (parent->heavy == PDX_NONE || nodes[parent->heavy].weight < node->weight))
            parent->heavy = queue[i];
    }
}

/* Gives a component its block at `start`, and a set that ends with it. */
static void place(join_layout *layout, tree_node *nodes, uint32_t component, uint32_t start,
                  uint32_t begin, uint32_t next) {
    uint32_t end = start + nodes[component].block;
    layout->starts[component] = start;
    nodes[component].filled = start + join_width(layout->graph, component);
    layout->sets[component] = (join_set){
        begin, end, next, end - begin + (next != PDX_NONE ? layout->sets[next].size : 0)};
}

static void place_all(join_layout *layout, tree_node *nodes, const uint32_t *queue) {
    uint32_t free_place = 0;
    for (size_t i = 0; i < layout->count; i++) {
        const tree_node *node = &nodes[queue[i]];
        if (node->is_fringe) {
            uint32_t start = nodes[node->parent].filled;
            nodes[node->parent].filled += node->block;
            place(layout, nodes, queue[i], start, start, PDX_NONE);
        } else if (node->parent == PDX_NONE || nodes[node->parent].heavy != queue[i]) {
            for (uint32_t begin = free_place, at = queue[i]; at != PDX_NONE; at = nodes[at].heavy) {
                place(layout, nodes, at, free_place, begin, node->parent);
                free_place += nodes[at].block;
            }
        }
    }
}

bool join_lay_out_tree(join_layout *layout, pdx_error *error) {
    tree_node *nodes = pdx_allocate_zeroed(layout->count, sizeof *nodes, error);
    uint32_t *queue = pdx_allocate_zeroed(layout->count, sizeof *queue, error);
    bool ok = nodes && queue;
    if (ok) {
        root_trees(layout, nodes, queue);
        weigh(layout, nodes, queue);
        place_all(layout, nodes, queue);
    }
    pdx_free(nodes);
    pdx_free(queue);
    return ok;
}
