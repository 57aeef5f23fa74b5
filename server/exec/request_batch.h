/*
 * A client that pipelines sends many requests that differ only in their msgid and their one item.
 * Those that have arrived together run as one batch, so they share the checking, the setting up and
 * the overlapping of cache misses. Each gets the response that it would have got alone.
 */
#ifndef PDX_SERVER_EXEC_REQUEST_BATCH_H
#define PDX_SERVER_EXEC_REQUEST_BATCH_H

#include "server/exec/client.h"

/* The requests at the start of some bytes. Unless they were answered, nothing has happened. */
typedef struct pdx_request_batch {
    size_t count, size;
    bool is_answered;
} pdx_request_batch;

/* Answers two or more into the client's write buffer, or none: an error or long work is for one
 * alone. */
pdx_request_batch pdx_request_batch_answer(pdx_server_client *client, pdx_span bytes);

#endif
