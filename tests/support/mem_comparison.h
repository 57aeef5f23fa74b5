/* Compares the rows, pages and counts of a mem index with those of brute force. */
#ifndef PDX_TESTS_SUPPORT_MEM_COMPARISON_H
#define PDX_TESTS_SUPPORT_MEM_COMPARISON_H

#include "tests/support/mem_model.h"

enum { READS = 5 };

typedef struct mem_batch {
    const pdx_index *index;
    pdx_mem_options options;
    pdx_span queries[READS]; /* in the model's letters */
    size_t count;
} mem_batch;

pdx_mem_search *open_mem_search(const mem_batch *asked);
bool next_mem_row(pdx_mem_search *search, pdx_mem_row *row);

/* Returns the number of rows, so that a test can tell that it compared some. */
size_t compare_mems(const model_graph *graph, const mem_batch *asked);

/* 0 half of the time. */
unsigned now_and_then(size_t least, size_t most);

/* They vary so that small graphs take the paths that large ones do. */
pdx_mem_build_options random_mem_build_options(void);

/* For the last two, the graph is written as xGFA, so that it gets the suffix tree of T3'. */
typedef enum mem_seeding { SEEDS_FIRST, TREE_ALONE, TREE_AFTER_SOME_SEEDS } mem_seeding;

/* Random reads of up to that length, with random options, on so many graphs. */
void check_graphs(model_graph *(*make)(void), size_t rounds, size_t read_length,
                  mem_seeding seeding);

#endif
