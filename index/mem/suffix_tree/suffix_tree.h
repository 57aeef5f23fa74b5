/*
 * The suffix tree of T3' for one strand, as arrays: its leaves in order, and their LCP values. An
 * inner node is a range of leaves, which ends on each side where an LCP value is below its depth.
 *
 * Only the suffixes that start in the first node of a path are leaves. Every other suffix is a
 * prefix of one of those, so the tree still spells every substring of T3'.
 */
#ifndef PDX_MEM_SUFFIX_TREE_SUFFIX_TREE_H
#define PDX_MEM_SUFFIX_TREE_SUFFIX_TREE_H

#include "index/base/range_min.h"
#include "index/mem/suffix_tree/leaves.h"
#include "index/mem/suffix_tree/t3_paths.h"

/* All zeros where the index has none. */
typedef struct mem_suffix_tree {
    mem_t3_paths paths;
    mem_leaves leaves;
    pdx_range_min lcp; /* against the leaf before. The 0 after two equal leaves counts */
    /*
     * The ranks of the leaves that are whole paths. Those of the paths that start with one pair of
     * steps have the same range as the paths do, and ascend there. They lie below the node that
     * spells the pair's labels, which the paper calls marked.
     */
    const uint32_t *whole_paths;
    const uint32_t *by_place; /* for each letter of the graph's text, one of its leaves */
    size_t place_count;
} mem_suffix_tree;

/* A node of the tree, explicit or not: the first `depth` letters of a leaf. */
typedef struct mem_locus {
    uint32_t leaf, depth;
} mem_locus;

bool mem_suffix_tree_save(const mem_suffix_tree *tree, bool strand, pdx_writer *writer,
                          pdx_error *error);

/* Opens the tree of each strand that the alphabet has, if the index has them. */
bool mem_suffix_trees_open(mem_suffix_tree *trees, const mem_graph *graph, const pdx_store *store,
                           pdx_error *error);

/* What its arrays take. */
uint64_t mem_suffix_tree_bytes(const mem_suffix_tree *tree);

static inline mem_locus mem_suffix_link(const mem_suffix_tree *tree, mem_locus locus) {
    return (mem_locus){tree->leaves.items[locus.leaf].link, locus.depth - (locus.depth > 0)};
}

/* The letter `depth` letters into a leaf that is longer. */
static inline mem_place mem_leaf_place(const mem_suffix_tree *tree, const mem_graph *graph,
                                       uint32_t rank, size_t depth) {
    const mem_leaf *leaf = &tree->leaves.items[rank];
    const mem_t3_path *path = &tree->paths.items[leaf->path];
    return mem_t3_place(graph, path, path->length - leaf->length + depth);
}

mem_range mem_leaves_below(const mem_suffix_tree *tree, mem_locus locus);

/* How many letters of the locus a leaf starts with. */
size_t mem_locus_common_prefix(const mem_suffix_tree *tree, mem_locus locus, uint32_t rank);

/* A leaf below the locus that goes on with the letter, or PDX_NONE. */
uint32_t mem_locus_child(const mem_suffix_tree *tree, const mem_graph *graph, mem_locus locus,
                         uint8_t letter);

/*
 * The first leaf of the longest open group that is a prefix of the locus, or PDX_NONE. Then the
 * same for each next shorter one.
 */
uint32_t mem_first_filled_group(const mem_suffix_tree *tree, mem_locus locus);
uint32_t mem_next_filled_group(const mem_suffix_tree *tree, uint32_t group);

mem_range mem_leaves_of_group(const mem_suffix_tree *tree, uint32_t group);

#endif
