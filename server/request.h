/* One request, from its bytes to its response. */
#ifndef PDX_SERVER_REQUEST_H
#define PDX_SERVER_REQUEST_H

#include "protocol/frame.h"
#include "server/query.h"

typedef struct pdx_request {
    pdx_job parsing; /* first, so that the job is its request */
    pdx_service *service;
    uint64_t msgid;
    pdx_buffer bytes;
    msgpack_zone zone;
    size_t held;
    pdx_call call;
    const pdx_index *index;
    pdx_query *query;
    bool is_parsing, cancelled, failed;
    pdx_error error;
    void (*done)(struct pdx_request *request);
    /* For the connection. */
    void *owner;
    TAILQ_ENTRY(pdx_request) link;
} pdx_request;

/*
 * Answers a request into `outbox` and returns NULL, or returns it for the caller to start, reply to
 * and release. One of which bytes were dropped gets `busy`.
 */
pdx_request *pdx_request_take(pdx_service *service, const pdx_frame *frame, const char *bytes,
                              pdx_outbox *outbox);

/* Hands it to the workers. `done` runs on the loop when it is ready for its reply. */
void pdx_request_start(pdx_request *request, void (*done)(pdx_request *request));

/* Has it finish soon. */
void pdx_request_cancel(pdx_request *request);

void pdx_request_reply(pdx_request *request, pdx_outbox *outbox);
void pdx_request_release(pdx_request *request);

/* Frees what the service kept from released requests. */
void pdx_request_drop_spare(pdx_service *service);

#endif
