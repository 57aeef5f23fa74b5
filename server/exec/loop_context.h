/* What one loop's thread needs to answer requests, apart from its connections. */
#ifndef PDX_SERVER_EXEC_LOOP_CONTEXT_H
#define PDX_SERVER_EXEC_LOOP_CONTEXT_H

#include "server/state.h"

typedef struct pdx_loop_context {
    pdx_server_state *server;
    pdx_snapshot *snapshot;
    pdx_counters *counters;
    uv_loop_t loop;
    pdx_mailbox mailbox;
    struct pdx_request *spare; /* kept for its buffers, so that a small request allocates less */
    void (*free_spare)(struct pdx_request *spare);
    struct pdx_query *spare_query;
} pdx_loop_context;

/* For the server's loop of that number. On success, close it. */
bool pdx_loop_context_open(pdx_loop_context *context, pdx_server_state *server, size_t number,
                           pdx_error *error);
void pdx_loop_context_close(pdx_loop_context *context);

/* Moves on to the current snapshot. */
static inline void pdx_loop_context_refresh(pdx_loop_context *context) {
    if (context->snapshot != context->server->snapshot) {
        pdx_snapshot_release(context->snapshot);
        context->snapshot = pdx_server_snapshot(context->server);
    }
}

#endif
