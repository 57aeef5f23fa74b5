/*
 * Where a query writes its answers. It keeps one answer for each item, counts rows in place of
 * keeping them if asked to, and says when a page is full.
 */
#ifndef PDX_SERVER_EXEC_RESULT_SINK_H
#define PDX_SERVER_EXEC_RESULT_SINK_H

#include "protocol/pack.h"

typedef struct pdx_sink {
    pdx_buffer out;
    bool counting;
    uint64_t page_rows; /* still allowed; UINT64_MAX without paging */
    size_t page_bytes;  /* no row starts after this many; SIZE_MAX without paging */
    bool has_rows;
    size_t item;      /* the one that rows go to; those before it are answered */
    uint64_t rows;    /* of that item */
    size_t header_at; /* of its list, once it has a row */
} pdx_sink;

typedef enum pdx_verdict {
    PDX_ROW_WANTED,  /* pack it into `out` now */
    PDX_ROW_COUNTED, /* go on to the next */
    PDX_ROW_REFUSED, /* the page is full, and this row starts the next */
} pdx_verdict;

/* Ends the answers of all items before `item`. */
void pdx_sink_skip_to(pdx_sink *sink, size_t item);

/*
 * For an answer that is several lists of rows: the caller packs their number, ends each with this,
 * and then counts the item itself.
 */
void pdx_sink_end_list(pdx_sink *sink);

/* For a method without rows: the caller packs the answer of the next item into `out`. */
static inline msgpack_packer pdx_sink_answer(pdx_sink *sink) {
    sink->item++;
    return pdx_packer(&sink->out);
}

/* While counting: adds rows to an item. Items must ascend. */
static inline void pdx_sink_count(pdx_sink *sink, size_t item, uint64_t rows) {
    pdx_sink_skip_to(sink, item);
    sink->rows += rows;
}

/* Offers a row of an item. Items must ascend. */
pdx_verdict pdx_sink_offer(pdx_sink *sink, size_t item);

#endif
