/* Small sequence graphs, and their MEMs by brute force. It shares no code with the index. */
#ifndef PDX_TESTS_SUPPORT_MEM_MODEL_H
#define PDX_TESTS_SUPPORT_MEM_MODEL_H

#include "tests/support/indexes.h"

enum { MODEL_STEPS = 512, MODEL_PATHS = 8, MODEL_PATH_STEPS = 32 };

/* Node n is named "n<n>". A step is 2n, or 2n + 1 reversed. Labels hold `letters` and N. */
typedef struct model_graph {
    pdx_alphabet alphabet;
    const char *letters; /* capitals, which match */
    size_t steps;
    const char *labels[MODEL_STEPS];
    bool edges[MODEL_STEPS][MODEL_STEPS];
    uint8_t overlaps[MODEL_STEPS][MODEL_STEPS];
    size_t path_count, path_lengths[MODEL_PATHS];
    size_t paths[MODEL_PATHS][MODEL_PATH_STEPS];
} model_graph;

model_graph *model_new(void);
/* Returns the node's forward step. */
size_t model_add_node(model_graph *graph, const char *label);
void model_add_link(model_graph *graph, size_t from, size_t to);
void model_add_overlap(model_graph *graph, size_t from, size_t to, size_t overlap);
void model_add_random_paths(model_graph *graph, size_t count);

/* A piece of a random walk on either strand, with up to two errors. */
char *model_read(const model_graph *graph, size_t length);

/* The model's letters as the graph's alphabet writes them. */
char *model_written(const model_graph *graph, const char *letters);

/* Whether the haplotype holds the steps, in either direction. */
bool model_holds(const model_graph *graph, size_t haplotype, const size_t *steps, size_t count);

char *model_gfa(const model_graph *graph);
/* The same with the lines of a founder graph, which put all nodes into one block. */
char *model_xgfa(const model_graph *graph);

/* Sorted lines of "query_start query_end path path_length path_start". */
char *model_mems(const model_graph *graph, const char *query, const pdx_mem_options *options);

char *sort_lines(const char *text);

#endif
