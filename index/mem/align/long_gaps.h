/*
 * Joins two candidates across what an X-drop does not cross: one long gap, or a stretch in which
 * the read is very poor. A search of the graph must confirm the link, and the whole must score more
 * than either part.
 */
#ifndef PDX_MEM_ALIGN_LONG_GAPS_H
#define PDX_MEM_ALIGN_LONG_GAPS_H

#include "index/mem/align/nearby.h"
#include "index/mem/align/read.h"

/* All zeros is right for each new candidate. */
typedef struct mem_joining {
    mem_candidate *next;     /* while the stretch up to it is being aligned */
    mem_aligned_letter last; /* of that stretch */
} mem_joining;

/* PDX_FOUND if another candidate was appended to this one, and PDX_DONE if none can be. */
pdx_event mem_join_next_candidate(mem_joining *joining, mem_read *read, mem_candidate *candidate,
                                  mem_nearby *nearby, int64_t *work_left, pdx_error *error);

#endif
