/* Aligns a stretch of a read from end to end, from a letter whose place is known. */
#ifndef PDX_MEM_ALIGN_STRETCH_H
#define PDX_MEM_ALIGN_STRETCH_H

#include "index/mem/align/read.h"

typedef struct mem_stretch {
    bool strand;
    mem_aligned_letter start;
    uint32_t last;       /* position */
    int64_t least_score; /* of the letters after the start */
    int32_t drop;
    bool keeps_to_haplotypes, forgives; /* as for an X-drop search */
} mem_stretch;

bool mem_stretch_begin(mem_read *read, const mem_stretch *stretch, pdx_error *error);

/*
 * PDX_FOUND with the operations in the read's `traced`, if the best alignment scores enough and
 * ends at that place. With NULL it may end anywhere.
 */
pdx_event mem_stretch_run(mem_read *read, const mem_place *end, int64_t *work_left,
                          pdx_error *error);

#endif
