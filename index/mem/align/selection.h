/*
 * Chooses the rows among a read's candidates, from the best down. A candidate is primary unless
 * it shares half of its part of the read, or of the other's, with a better one. Then it is that
 * one's rival if it is at another locus, and is dropped if not.
 */
#ifndef PDX_MEM_ALIGN_SELECTION_H
#define PDX_MEM_ALIGN_SELECTION_H

#include "index/mem/align/nearby.h"
#include "index/mem/align/read.h"

typedef struct mem_ranked {
    int64_t merit;
    uint64_t lot; /* decides between equals, so that reads spread evenly over a repeat's copies */
    uint32_t candidate;
} mem_ranked;

/* All zeros is a valid one. */
typedef struct mem_selection {
    PDX_VECTOR(mem_ranked) ranking;
    size_t next;
    pdx_u32s rows; /* candidates, the best first */
    mem_nearby nearby[2];
} mem_selection;

/* Ranks the candidates. */
bool mem_selection_begin(mem_selection *selection, const mem_read *read, pdx_error *error);
pdx_event mem_selection_run(mem_selection *selection, mem_read *read, int64_t *work_left,
                            pdx_error *error);

size_t mem_selection_bytes(const mem_selection *selection);
void mem_selection_free(mem_selection *selection);

#endif
