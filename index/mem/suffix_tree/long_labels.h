/*
 * Compares a query with a long label without reading all its letters again for each match.
 *
 * For each block of the query, it keeps the longest match from there that it has seen in any label.
 * The query equals that label so far, and one label against another is a range minimum in the
 * suffix tree. So, as in the Z algorithm, a block is read only until some match has covered it.
 */
#ifndef PDX_MEM_SUFFIX_TREE_LONG_LABELS_H
#define PDX_MEM_SUFFIX_TREE_LONG_LABELS_H

#include "index/mem/search/tandem_repeats.h"
#include "index/mem/suffix_tree/suffix_tree.h"

typedef struct mem_cover {
    uint32_t leaf;   /* that starts with the block */
    uint32_t length; /* of the match; 0 if none is known */
} mem_cover;

/* All zeros is a valid one. */
typedef struct mem_covers {
    const mem_query *query;       /* NULL for a new group of queries */
    PDX_VECTOR(mem_cover) blocks; /* two for each block: one for each strand of the graph */
} mem_covers;

/* Has the covers serve a query. False without memory for them, when the caller reads the letters.
 */
bool mem_covers_turn_to(mem_covers *covers, const mem_query *query);

/* For strand 0 of that query, inside one label. `tree` is that of the place's strand. */
size_t mem_long_label_match(mem_covers *covers, const mem_suffix_tree *tree, const mem_graph *graph,
                            const mem_comparison *asked, int64_t *work_left);

#endif
