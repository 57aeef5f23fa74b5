/* Compares a join index with the models of its graphs. */
#ifndef PDX_TESTS_SUPPORT_JOIN_CHECKS_H
#define PDX_TESTS_SUPPORT_JOIN_CHECKS_H

#include "tests/support/join_model.h"

enum { MOST_GRAPHS = 3, MOST_VERTICES = 700 };

typedef struct instance {
    size_t count, graphs;
    const digraph_model *models[MOST_GRAPHS];
    const pdx_index *index;
} instance;

size_t random_size(void);
instance instance_of(const graph_shape *shapes, size_t graphs, size_t count,
                     pdx_join_options options);

/* Rows, resuming, counts and reach, over the graphs whose bits are set. */
void check_queries(const instance *test, uint64_t graphs);
void check_export(const instance *test, bool steiner);

size_t export_size(const pdx_index *index, bool steiner);

#endif
