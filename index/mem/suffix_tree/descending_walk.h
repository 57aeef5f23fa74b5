/*
 * The paper's descending walk, which follows a query down the suffix tree of T3', and past the end
 * of a path of three nodes goes on from the marked node that spells the last two.
 *
 * In an indexable founder graph, a leaf below a marked node starts with the marked pair, so there
 * is one way on. Nothing here relies on that: the walk takes only the pair's own leaves, and
 * follows each that the query fills. So a label that repeats costs further walks, and never a
 * match.
 */
#ifndef PDX_MEM_SUFFIX_TREE_DESCENDING_WALK_H
#define PDX_MEM_SUFFIX_TREE_DESCENDING_WALK_H

#include "index/mem/search/context.h"
#include "index/mem/search/extension_memo.h"

/* The forward strand of a query, up to the end of a stretch, in one tree. */
typedef struct mem_descent {
    const mem_suffix_tree *tree;
    const mem_query *query;
    size_t end;
} mem_descent;

/* Moves a locus that spells the query from x on as far down as it can go. It may pause. */
pdx_event mem_descend(const mem_descent *descent, mem_context *context, size_t x, mem_locus *locus);

/* A path of T3' that the query fills up to position y. */
typedef struct mem_filled_path {
    uint32_t path, y;
    uint32_t furthest; /* of the matches that go on from it, as far as is known */
    uint32_t parent;   /* the filled path from which it was found; PDX_NONE for the first */
    bool is_followed;  /* what comes after it is on the stack */
} mem_filled_path;

/* How far matches reach beyond filled paths. All zeros is a valid one. */
typedef struct mem_reach {
    size_t furthest; /* the result */
    mem_memo memo;   /* by position and last step, so that each is followed once */
    PDX_VECTOR(mem_filled_path) stack;
    /* The descent from the top of the stack: where it began, its pair's paths and letters, and
     * where it is. */
    bool is_descending;
    size_t x, pair_length;
    mem_range onward;
    mem_locus locus;
} mem_reach;

/* Call this before the first path of each query. */
void mem_reach_forget(mem_reach *reach);

bool mem_reach_begin(mem_reach *reach, uint32_t path, size_t y, pdx_error *error);

/* PDX_DONE once `furthest` is final. No later path will end at position `passed` or before. */
pdx_event mem_reach_finish(mem_reach *reach, const mem_descent *descent, mem_context *context,
                           size_t passed);

size_t mem_reach_bytes(const mem_reach *reach);
void mem_reach_free(mem_reach *reach);

#endif
