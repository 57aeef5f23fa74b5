/*
 * Joins two candidates across a gap that is too long for an X-drop. A search of the graph must
 * confirm the link, and the whole must score more than either part.
 */
#ifndef PDX_MEM_ALIGN_LONG_GAPS_H
#define PDX_MEM_ALIGN_LONG_GAPS_H

#include "index/mem/align/nearby.h"
#include "index/mem/align/read.h"

/* PDX_FOUND if another candidate was appended to this one, and PDX_DONE if none can be. */
pdx_event mem_join_next_candidate(mem_read *read, mem_candidate *candidate, mem_nearby *nearby,
                                  int64_t *work_left, pdx_error *error);

#endif
