/* The nodes that a block of columns would have: the rows' distinct pieces, without gaps. */
#ifndef PDX_MEM_FOUNDERS_LABELS_H
#define PDX_MEM_FOUNDERS_LABELS_H

#include "index/formats/sequences/alignment.h"

/* All zeros is an empty one. */
typedef struct mem_labels {
    pdx_names distinct; /* in the order of their first rows */
    pdx_u32s of_row;    /* PDX_NONE for a row without a letter here */
} mem_labels;

/* For columns [from, to). */
bool mem_labels_find(mem_labels *labels, const pdx_alignment *alignment, size_t from, size_t to,
                     pdx_error *error);

static inline size_t mem_labels_height(const mem_labels *labels) {
    return labels->distinct.ends.count;
}

/*
 * A lower bound on the height of the block just found, and of every longer one from its column. A
 * label that starts another may yet become equal to it, unless its row is at an end.
 */
bool mem_labels_lasting(const mem_labels *labels, const pdx_alignment *alignment, size_t to,
                        size_t *height, pdx_error *error);

void mem_labels_free(mem_labels *labels);

#endif
