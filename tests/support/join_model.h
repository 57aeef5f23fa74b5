/* Random digraphs of each class, with their reachability by brute force. */
#ifndef PDX_TESTS_SUPPORT_JOIN_MODEL_H
#define PDX_TESTS_SUPPORT_JOIN_MODEL_H

#include "tests/support/indexes.h"

typedef enum graph_shape {
    SHAPE_PATH,
    SHAPE_UNORIENTED_PATH,
    SHAPE_OUT_TREE,
    SHAPE_IN_TREE,
    SHAPE_UNORIENTED_TREE,
    SHAPE_TREE_OF_CYCLES,
    SHAPE_DAG, /* this and those after it are general */
    SHAPE_CYCLIC,
    SHAPE_COUNT,
    /* These have cut vertices and several parts at times, and all but lattices directed cycles. */
    SHAPE_PLANAR = SHAPE_COUNT,
    SHAPE_PLANAR_ST,
    SHAPE_LATTICE,
    SHAPE_NEARLY_PLANAR,
} graph_shape;

typedef struct digraph_model {
    const char *text;    /* an edge list, in which each vertex is named by its id */
    const bool *reaches; /* at a * count + b */
} digraph_model;

/* A path or a tree is cut into about `parts` parts. */
digraph_model *model_digraph(graph_shape shape, size_t count, size_t parts);

/* Among the first `count` vertices, by a search from each. The arc at `without` is left out. */
bool *model_closure(const pdx_u64s *arcs, size_t count, size_t without);

#endif
