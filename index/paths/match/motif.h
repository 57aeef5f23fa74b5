/*
 * A motif as a search uses it: each word has become the set of the index's labels or linkages that
 * fit it, and equal siblings have become one node with a number of copies.
 */
#ifndef PDX_PATHS_MATCH_MOTIF_H
#define PDX_PATHS_MATCH_MOTIF_H

#include "index/paths/internal.h"

/* Which ids of a list fit a word: `first` alone, or with `count` above 1 those of a stored set. */
typedef struct paths_word {
    uint32_t count; /* PATHS_ANY for all */
    uint32_t first; /* the id, or where the set's bytes start */
} paths_word;

#define PATHS_ANY UINT32_MAX

typedef struct paths_motif_node {
    paths_word label, linkage;
    uint32_t parent, depth;
    uint32_t first_child, next_sibling; /* or PDX_NONE. Only one of equal siblings is listed */
    uint32_t copies;
    uint32_t kind; /* the same for equal subtrees, once that is worked out */
    pdx_paths_place place;
    bool is_forbidden; /* no child of its parent's node may hold it */
    bool is_needed;    /* neither it nor a node above it is forbidden */
} paths_motif_node;

/* Set the first two fields, and leave the rest zeros. The sets are kept from motif to motif. */
typedef struct paths_motif {
    const pdx_paths *index;
    bool possible;
    PDX_VECTOR(paths_motif_node) nodes; /* a parent comes before its children */
    bool holds_glycans;                 /* the index, so that labels are residues */
    bool is_wide;                       /* so that equal siblings were merged */
    pdx_names words;                    /* each after a byte that says how it was judged */
    PDX_VECTOR(paths_word) meanings;
    pdx_buffer sets; /* a byte for each id */
    pdx_names kinds;
    pdx_buffer scratch;
    pdx_u32s numbers;
} paths_motif;

bool paths_motif_compile(paths_motif *motif, const pdx_motif_node *nodes, size_t count,
                         pdx_error *error);
size_t paths_motif_bytes(const paths_motif *motif);
void paths_motif_free(paths_motif *motif);

static inline bool paths_word_holds(const paths_motif *motif, paths_word word, uint32_t id) {
    return word.count == 1
               ? id == word.first
               : word.count == PATHS_ANY || (word.count > 0 && motif->sets.data[word.first + id]);
}

/* For the node after `parent`, or after the subtree of one of its children. */
static inline bool paths_is_child(const pdx_paths *index, size_t id, uint32_t parent) {
    return id < index->nodes && index->depths.values[id] > index->depths.values[parent];
}

static inline bool paths_is_leaf(const pdx_paths *index, uint32_t id) {
    return !paths_is_child(index, (size_t)id + 1, id);
}

/* Without regard to the nodes below them. */
static inline bool paths_node_fits(const paths_motif *motif, const paths_motif_node *node,
                                   uint32_t id) {
    const pdx_paths *index = motif->index;
    return paths_word_holds(motif, node->label, index->node_labels[id]) &&
           (node->linkage.count == PATHS_ANY ||
            paths_word_holds(motif, node->linkage, index->residues[id].linkage)) &&
           (node->place == PDX_ANYWHERE ||
            (node->place == PDX_TERMINAL) ==
                (index->depths.values[id] == 0 || paths_is_leaf(index, id)));
}

#endif
