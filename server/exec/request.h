/* One request, from its bytes to its response. */
#ifndef PDX_SERVER_EXEC_REQUEST_H
#define PDX_SERVER_EXEC_REQUEST_H

#include "server/exec/query.h"

typedef struct pdx_request {
    pdx_job job; /* parses it, or reloads */
    pdx_server_client *client;
    pdx_snapshot *snapshot; /* its own use of it, once it is queued */
    pdx_role role;
    const char *scope; /* in the snapshot */
    uint64_t msgid, arrived;
    pdx_buffer bytes;
    msgpack_zone zone;
    size_t elements, held;
    pdx_call call;
    const pdx_index *index;
    pdx_query *query;
    pdx_buffer result;     /* of a reload */
    const char *cancelled; /* why */
    bool is_queued, is_parsing, failed;
    pdx_error error;
    void (*done)(struct pdx_request *request);
    TAILQ_ENTRY(pdx_request) link; /* for the client's lists */
} pdx_request;

/*
 * Answers a request into the client's write buffer and returns NULL, or returns it for the caller
 * to start, reply to and release. One of which bytes were dropped gets `busy`.
 */
pdx_request *pdx_request_take(pdx_server_client *client, pdx_message *message);

/*
 * Returns a tiny query that that many steps on this thread have finished, for the caller to record
 * and release. NULL for any other request, which then has had no effect.
 */
pdx_request *pdx_request_try(pdx_server_client *client, pdx_message *message, size_t steps);

/* Counts and logs it as `count` requests of those sizes, which share its batch equally. */
void pdx_request_record(const pdx_request *request, const size_t *sizes, size_t count);

/* Hands it to the workers. `done` runs later, on the loop, when it is ready for its reply. */
void pdx_request_start(pdx_request *request, void (*done)(pdx_request *request));

/* Has it finish soon. `reason` must outlive it. A reload that has started goes on. */
void pdx_request_cancel(pdx_request *request, const char *reason);

void pdx_request_reply(pdx_request *request);
void pdx_request_release(pdx_request *request);

#endif
