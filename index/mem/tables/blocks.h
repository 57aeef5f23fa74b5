/* The blocks of a founder graph, which hold the nodes in order. Other graphs have none. */
#ifndef PDX_MEM_BLOCKS_H
#define PDX_MEM_BLOCKS_H

#include "index/mem/mem.h"

typedef struct mem_blocks {
    const uint64_t *alignment; /* its rows, then its columns */
    const uint64_t *columns;   /* the first of each block, from 1 */
    const uint64_t *heights;
    size_t count;
    const uint64_t *exempt; /* labels that may repeat; NULL unless built from an alignment */
    uint64_t tallest;
} mem_blocks;

bool mem_blocks_write(const pdx_sequence_graph *input, pdx_writer *writer, pdx_error *error);
bool mem_blocks_open(mem_blocks *blocks, size_t nodes, const pdx_store *store, pdx_error *error);

#endif
