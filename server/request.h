/* One request, from its bytes to its response or to a query that needs the workers. */
#ifndef PDX_SERVER_REQUEST_H
#define PDX_SERVER_REQUEST_H

#include "protocol/frame.h"
#include "server/query.h"

typedef struct pdx_request {
    uint64_t msgid;
    pdx_buffer bytes;
    msgpack_zone zone;
    size_t held;
    pdx_call call;
    pdx_query *query;
    /* For the connection. */
    void *owner;
    TAILQ_ENTRY(pdx_request) link;
} pdx_request;

/*
 * Answers a request into `outbox` and returns NULL, or returns it with a query for the caller to
 * start, reply to and release.
 */
pdx_request *pdx_request_take(pdx_service *service, const pdx_frame *frame, const char *bytes,
                              pdx_outbox *outbox);

void pdx_request_release(pdx_service *service, pdx_request *request);

/* Frees what the service kept from released requests. */
void pdx_request_drop_spare(pdx_service *service);

#endif
