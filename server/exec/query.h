/*
 * A query in progress, of any method. A large batch is cut into slices for several workers. This is
 * where deadlines, the reply limit, the memory budget and paging apply, between a method's steps.
 */
#ifndef PDX_SERVER_EXEC_QUERY_H
#define PDX_SERVER_EXEC_QUERY_H

#include "server/methods/handlers.h"

typedef struct pdx_query pdx_query;

/* `config` and `call` must outlive the query. `bytes` is the request's size. */
pdx_query *pdx_query_open(pdx_loop_context *context, const pdx_config *config,
                          const pdx_index *index, const pdx_call *call, size_t bytes,
                          pdx_error *error);
void pdx_query_close(pdx_query *query);

/* Gives a tiny query that many steps on this thread, and returns whether they finished it. */
bool pdx_query_try(pdx_query *query, size_t steps);

/* After that: the packed answers of its batch. No data if it failed, is paged or has no batch. */
pdx_span pdx_query_answers(const pdx_query *query);

/* Hands it to the workers and starts its clock. `done` runs on the loop when it is finished. */
void pdx_query_start(pdx_query *query, void (*done)(void *context), void *context);

/* Has it finish soon, with the error `cancelled`. `reason` must outlive it. */
void pdx_query_cancel(pdx_query *query, const char *reason);

/* Moves a finished query's result to the write buffer, or gives its error and moves nothing. */
bool pdx_query_reply(pdx_query *query, pdx_write_buffer *write_buffer, pdx_error *error);

#endif
