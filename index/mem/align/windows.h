/*
 * Which windows of a read are seeded, in three kinds of round. An extension needs no further seeds,
 * so a long read is first seeded in a few blocks only. Then come the blocks that no well seeded
 * candidate covers. Last, a candidate that rests on few seeds has its longest cut up, as `bwa mem`
 * reseeds: a place that differs in one part still matches the others.
 */
#ifndef PDX_MEM_ALIGN_WINDOWS_H
#define PDX_MEM_ALIGN_WINDOWS_H

#include "index/mem/align/read.h"

enum { MEM_FIRST_WINDOWS = 8 };

/* Adds at most MEM_FIRST_WINDOWS, spread over the read. */
void mem_add_first_windows(mem_seed_search *search, pdx_span letters);

/* Once the read has begun. */
void mem_mark_first_windows(mem_read *read);

/* These two add some windows, from block or candidate `next` on, and move that. They add none
 * only at the end. */
void mem_add_uncovered_windows(mem_seed_search *search, mem_read *read, size_t *next);
void mem_add_reseeding_windows(mem_seed_search *search, const mem_read *read, size_t *next);

#endif
