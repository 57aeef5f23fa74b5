#include "index/paths/match/forced_embedding.h"

enum { MOST_NODES = 64, MOST_CHILDREN = 16 };

/* PATHS_LIES with the one child that fits. */
static inline paths_verdict find_child(const paths_motif *motif, const paths_motif_node *node,
                                       uint32_t parent, uint32_t *found) {
    const pdx_paths *index = motif->index;
    paths_verdict verdict = PATHS_FAILS;
    size_t children = 0;
    for (size_t child = (size_t)parent + 1; paths_is_child(index, child, parent);
         child = paths_end_of_subtree(&index->depths, child)) {
        if (++children > MOST_CHILDREN)
            return PATHS_HAS_CHOICE;
        if (!paths_node_fits(motif, node, (uint32_t)child))
            continue;
        if (verdict == PATHS_LIES)
            return PATHS_HAS_CHOICE;
        verdict = PATHS_LIES;
        *found = (uint32_t)child;
    }
    return verdict;
}

static bool is_taken(const paths_motif_node *nodes, const uint32_t *places, uint32_t node) {
    for (uint32_t other = nodes[nodes[node].parent].first_child; other != node;
         other = nodes[other].next_sibling)
        if (!nodes[other].is_forbidden && places[other] == places[node])
            return true;
    return false;
}

paths_verdict paths_try_forced(const paths_motif *motif, uint32_t id, size_t *work) {
    const paths_motif_node *nodes = motif->nodes.items;
    uint32_t places[MOST_NODES];
    places[0] = id;
    if (motif->nodes.count > MOST_NODES || motif->is_wide)
        return PATHS_HAS_CHOICE;
    for (uint32_t i = 1; i < motif->nodes.count; i++, ++*work) {
        if (nodes[i].is_forbidden && nodes[i].first_child != PDX_NONE)
            return PATHS_HAS_CHOICE;
        const paths_verdict verdict =
            find_child(motif, &nodes[i], places[nodes[i].parent], &places[i]);
        if (verdict == PATHS_HAS_CHOICE)
            return verdict;
        if (nodes[i].is_forbidden ? verdict == PATHS_LIES
                                  : verdict == PATHS_FAILS || is_taken(nodes, places, i))
            return PATHS_FAILS;
    }
    return PATHS_LIES;
}
