/*
 * An extension carries a match from its start along the graph's edges, depth first, and stops at
 * each place where it may end. No property of the graph is assumed.
 *
 * Walks that join go on alike. Once a query has done some work without a row to show, it
 * remembers at each join how many rows lay beyond it: always when it counts, and otherwise where
 * there were none. So the work is the size of the output, or for a count the number of states.
 */
#ifndef PDX_MEM_SEARCH_EXTEND_H
#define PDX_MEM_SEARCH_EXTEND_H

#include "index/mem/search/extension_memo.h"
#include "index/mem/search/starts.h"

#define MEM_UNNOTED UINT64_MAX

/* One node of the current path, or some nodes of a chain. */
typedef struct mem_frame {
    uint32_t step;  /* the last */
    uint32_t nodes; /* of the path, up to and with these */
    uint32_t y;     /* the query position after the letters that match here */
    uint32_t first_edge, next_edge, end_edge; /* those that may lead on, and the next to try */
    mem_range visits;                         /* of haplotypes */
    size_t path_length;                       /* up to and with this node */
    size_t text_end;                          /* of this node in `text` */
    uint64_t rows; /* of the extension before the first edge; MEM_UNNOTED at no join */
} mem_frame;

/* All zeros is a valid one. */
typedef struct mem_extension {
    const mem_query *query;
    size_t x, end, path_start;
    bool counting; /* it stops at no row, but at its end if it found some */
    bool at_row;   /* the path is a row that has not been returned */
    uint64_t rows; /* of the query so far */
    uint64_t rows_at_start;
    uint64_t most_rows; /* a count stops early once `rows` is past this */
    size_t idle;        /* edges tried since the last row returned, until the memo is in use */
    mem_memo memo;
    PDX_VECTOR(mem_frame) frames;
    pdx_buffer text;
    size_t spelled; /* frames that `text` holds */
} mem_extension;

void mem_extension_free(mem_extension *extension);

/* Call this before the first extension of each query. */
void mem_extension_new_query(mem_extension *extension, const mem_query *query);

bool mem_extension_begin(mem_extension *extension, mem_context *context, const mem_start *start);

/* After PDX_FOUND the row ends at the last frame, unless it is counting. */
pdx_event mem_extension_next(mem_extension *extension, mem_context *context);

/* Appends the number of nodes, then the edge taken wherever there were several. */
bool mem_extension_bookmark(const mem_extension *extension, pdx_u64s *bookmark, pdx_error *error);

/* Takes an extension just begun to the bookmarked row. PDX_DONE if there is no such row. */
pdx_event mem_extension_resume(mem_extension *extension, mem_context *context,
                               const uint64_t *bookmark, size_t count);

#endif
