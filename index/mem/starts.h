/*
 * Where rows can start, by query and position. A start is a position and a place that pass the
 * left-hand condition of the mode. Every start of a row comes exactly once; others may come too.
 * Those of a sparse window are found by walking left from its hits, those of a dense one by
 * look-up.
 */
#ifndef PDX_MEM_STARTS_H
#define PDX_MEM_STARTS_H

#include "index/mem/lookup.h"
#include "index/mem/search/longest.h"
#include "index/mem/seeds.h"

enum { MEM_MAX_LISTED = 512, MEM_STARTS_MARK = 4 };

typedef struct mem_starts {
    /* The current position. */
    const mem_query *query;
    size_t query_number, x;
    mem_longest longest; /* for SMEMs; the search keeps its `reach` */

    const pdx_span *batch;
    size_t batch_size;
    mem_group group;
    mem_seeds seeds;
    size_t next_window;
    size_t window_x, next_x, window_end;
    bool dense;
    mem_lookup lookup;
    /* A sparse window's starts, sorted; those of the current position are [first, last). */
    uint64_t listed[MEM_MAX_LISTED];
    size_t listed_count, first, next, last;
} mem_starts;

void mem_starts_init(mem_starts *starts, const mem_scope *scope, const pdx_span *batch,
                     size_t count);
void mem_starts_free(mem_starts *starts);

/* Moves to the next position that may have starts. */
pdx_event mem_starts_advance(mem_starts *starts, mem_scope *scope, pdx_error *error);

/* The next start of the current position. */
pdx_event mem_starts_next(mem_starts *starts, mem_scope *scope, mem_place *start);

/* Has the starts of the current position come again. */
void mem_starts_rewind(mem_starts *starts);

/* MEM_STARTS_MARK numbers that name the start last returned. */
void mem_starts_mark(const mem_starts *starts, uint64_t *mark);

/* Makes the marked start the next one. PDX_DONE if there is no such start. */
pdx_event mem_starts_resume(mem_starts *starts, mem_scope *scope, const uint64_t *mark,
                            pdx_error *error);

#endif
