/* One client, apart from its socket: who it is, and what it may do. */
#ifndef PDX_SERVER_EXEC_CLIENT_H
#define PDX_SERVER_EXEC_CLIENT_H

#include "server/exec/loop_context.h"
#include "server/net/message.h"
#include "server/net/write_buffer.h"

/* A private client started the daemon itself, so it needs no token and is never timed out. */
typedef enum pdx_origin { PDX_FROM_AFAR, PDX_FROM_THIS_HOST, PDX_FROM_PARENT } pdx_origin;

TAILQ_HEAD(pdx_requests, pdx_request);

typedef struct pdx_server_client {
    pdx_loop_context *context;
    pdx_address_name name;
    pdx_origin origin;
    pdx_write_buffer write_buffer;
    /* Called when a request that was running has ended. The client may be freed in it. */
    void (*on_progress)(struct pdx_server_client *client);

    pdx_digest token;
    bool has_token;
    size_t bad_tokens;
    pdx_role role;
    const char *scope;      /* as pdx_tokens_scope gives it */
    uint64_t role_snapshot; /* the number of the one that gave both */

    /* The rest belongs to request_queue.h. */
    struct pdx_requests waiting, running;
    size_t request_count, running_count, request_bytes;
    bool is_gone;
    /* Has its requests of that msgid end soon with `cancelled`, and returns whether there was one.
     */
    bool (*cancel)(struct pdx_server_client *client, uint64_t msgid);
} pdx_server_client;

/* Under the loop's snapshot, so a token that a reload has taken away counts no more. */
pdx_role pdx_server_client_role(pdx_server_client *client);

/* Likewise, and valid as long as that snapshot. */
const char *pdx_server_client_scope(pdx_server_client *client);

/* PDX_DENIED for a token that is not known, which leaves the role as it was. */
bool pdx_server_client_authenticate(pdx_server_client *client, pdx_span token, pdx_error *error);

/* What its next message may hold: next to nothing before `auth`. */
pdx_frame_limits pdx_server_client_limits(pdx_server_client *client);

#endif
