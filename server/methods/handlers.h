/* How the daemon answers each method of protocol/methods.h. */
#ifndef PDX_SERVER_METHODS_HANDLERS_H
#define PDX_SERVER_METHODS_HANDLERS_H

#include "protocol/call_parser.h"
#include "server/exec/client.h"
#include "server/exec/result_sink.h"

typedef enum pdx_step {
    PDX_STEP_MORE,
    PDX_STEP_DONE,
    PDX_STEP_PAGE_FULL,
    PDX_STEP_FAILED,
} pdx_step;

/* A query, run in short steps on any thread. The sink's items count from `first`. */
typedef struct pdx_query_handler {
    /* The state for `count` items of the call from `first` on, or NULL. */
    void *(*open)(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                  pdx_error *error);
    /* Some tens of microseconds of work. */
    pdx_step (*step)(void *state, pdx_sink *sink, pdx_error *error);
    size_t (*bytes_held)(const void *state);
    /*
     * With rows only. A bookmark is a few numbers that name the row that a full page has just
     * refused. They travel in the page's token, and `resume` moves a new state to that row.
     */
    bool (*bookmark)(const void *state, pdx_u64s *bookmark, pdx_error *error);
    bool (*resume)(void *state, const pdx_u64s *bookmark, pdx_error *error);
    void (*close)(void *state);
    bool has_long_steps; /* even for a tiny request, so it stays off the loop */
} pdx_query_handler;

/* A method that is answered at once, on the loop. `index` is NULL unless it takes one. */
typedef struct pdx_instant {
    pdx_server_client *client;
    const pdx_call *call;
    const pdx_index *index;
    msgpack_packer *result;
} pdx_instant;

/* What it has packed is taken back if it fails. */
typedef bool pdx_answer(const pdx_instant *asked, pdx_error *error);

/* One of `instant` and `query` is set, but for reload. */
typedef struct pdx_handler {
    pdx_answer *instant;
    const pdx_query_handler *query;
    bool while_loading, before_auth, for_admins;
} pdx_handler;

extern const pdx_handler pdx_handlers[PDX_METHOD_COUNT];

pdx_answer pdx_answer_auth, pdx_answer_cancel, pdx_answer_stats, pdx_answer_slowlog;

extern const pdx_query_handler pdx_mem_find_handler, pdx_mem_haplotypes_handler,
    pdx_mem_locate_handler, pdx_mem_align_handler;
extern const pdx_query_handler pdx_st_reach_handler, pdx_st_locus_handler, pdx_st_nodes_handler,
    pdx_st_contains_handler, pdx_st_subpatterns_handler, pdx_st_records_handler;
extern const pdx_query_handler pdx_paths_rows_handler, pdx_paths_nodes_handler,
    pdx_paths_match_handler;
extern const pdx_query_handler pdx_join_reach_handler, pdx_join_rows_handler,
    pdx_join_lookup_handler;
extern const pdx_query_handler pdx_lcp_rows_handler, pdx_lcp_between_handler,
    pdx_lcp_matching_handler;

extern const pdx_query_handler pdx_sample_handler;

/* Names the item of the batch in the error. */
static inline pdx_step pdx_fail_item(size_t item, pdx_error *error) {
    pdx_error_prefix(error, "item %zu of the batch", item);
    return PDX_STEP_FAILED;
}

/* For a bookmark that the handler cannot have written. Returns false. */
static inline bool pdx_fail_bookmark(pdx_error *error) {
    return pdx_fail(error, PDX_STALE_PAGE, "'after' leads to no row of this query");
}

/* The usual bookmark: an item, and a number that names one of its rows. */
static inline bool pdx_bookmark_row(pdx_u64s *bookmark, size_t item, uint64_t row,
                                    pdx_error *error) {
    return pdx_push(bookmark, item, error) && pdx_push(bookmark, row, error);
}

/* For a batch of `count` items. */
static inline bool pdx_read_bookmarked_row(const pdx_u64s *bookmark, size_t count, size_t *item,
                                           uint64_t *row, pdx_error *error) {
    if (bookmark->count != 2 || bookmark->items[0] >= count)
        return pdx_fail_bookmark(error);
    *item = bookmark->items[0];
    *row = bookmark->items[1];
    return true;
}

#endif
