/* Spells T3', and sorts its suffixes into the leaves of the tree. */
#ifndef PDX_MEM_SUFFIX_TREE_LEAF_SORT_H
#define PDX_MEM_SUFFIX_TREE_LEAF_SORT_H

#include "index/mem/suffix_tree/leaves.h"
#include "index/mem/suffix_tree/t3_paths.h"

/* Arrays with an item for each leaf, but `whole_paths`, which has one for each path. */
typedef struct mem_sorted_leaves {
    mem_leaf *leaves; /* with `path`, `length`, `link` and `branch` */
    uint32_t *lcp, *whole_paths;
    size_t count;
} mem_sorted_leaves;

/* The caller frees the arrays, also after a failure. */
bool mem_sort_leaves(const mem_graph *graph, const mem_t3_paths *paths, mem_sorted_leaves *sorted,
                     pdx_error *error);

#endif
