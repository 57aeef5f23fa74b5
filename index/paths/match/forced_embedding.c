#include "index/paths/match/forced_embedding.h"

enum { MOST_NODES = 64 };

/* Of the node's near children, those that fit, as bits. */
static inline uint32_t fitting_children(const paths_motif *motif, const paths_motif_node *node,
                                        uint32_t parent) {
    const paths_residue *residues = motif->index->residues;
    uint32_t fitting = 0;
    for (uint32_t rest = residues[parent].children; rest != 0; rest &= rest - 1) {
        const uint32_t child = parent + 1 + (uint32_t)__builtin_ctz(rest);
        const bool is_terminal = residues[child].children == 0;
        const unsigned fits =
            (unsigned)paths_word_holds(motif, node->label, motif->index->node_labels[child]) &
            paths_word_holds(motif, node->linkage, residues[child].linkage) &
            (node->place != (is_terminal ? PDX_INTERNAL_NODE : PDX_TERMINAL));
        fitting |= rest & -rest & -fits;
    }
    return fitting;
}

static bool is_taken(const paths_motif_node *nodes, const uint32_t *places, uint32_t node) {
    for (uint32_t other = nodes[nodes[node].parent].first_child; other != node;
         other = nodes[other].next_sibling)
        if (places[other] == places[node])
            return true;
    return false;
}

paths_verdict paths_try_forced(const paths_motif *motif, uint32_t id, size_t *work) {
    const paths_motif_node *nodes = motif->nodes.items;
    uint32_t places[MOST_NODES];
    places[0] = id;
    if (motif->nodes.count > MOST_NODES || motif->is_wide || !motif->index->residues)
        return PATHS_HAS_CHOICE;
    for (uint32_t i = 1; i < motif->nodes.count; i++, ++*work) {
        const uint32_t parent = places[nodes[i].parent];
        if (motif->index->residues[parent].children >> PATHS_NEAR_CHILDREN)
            return PATHS_HAS_CHOICE;
        const uint32_t fitting = fitting_children(motif, &nodes[i], parent);
        if (nodes[i].is_forbidden != (fitting == 0))
            return PATHS_FAILS;
        if (fitting & (fitting - 1))
            return PATHS_HAS_CHOICE;
        places[i] = fitting ? parent + 1 + (uint32_t)__builtin_ctz(fitting) : PDX_NONE;
        if (fitting && is_taken(nodes, places, i))
            return PATHS_FAILS;
    }
    return PATHS_LIES;
}
