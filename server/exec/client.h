/* One client, apart from its socket: who it is, and its requests that are not answered yet. */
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
    uint64_t role_snapshot; /* the number of the one that gave the role */

    struct pdx_requests waiting, running;
    size_t request_count, running_count, request_bytes;
    bool is_gone;
} pdx_server_client;

void pdx_server_client_init(pdx_server_client *client, pdx_loop_context *context, pdx_origin origin,
                            void (*on_progress)(pdx_server_client *));

/* Under the loop's snapshot, so a token that a reload has taken away counts no more. */
pdx_role pdx_server_client_role(pdx_server_client *client);

/* PDX_DENIED for a token that is not known, which leaves the role as it was. */
bool pdx_server_client_authenticate(pdx_server_client *client, pdx_span token, pdx_error *error);

/* What its next message may hold: next to nothing before `auth`. */
pdx_frame_limits pdx_server_client_limits(pdx_server_client *client);

/* Answers a whole message into the write buffer, or has it wait. */
void pdx_server_client_take(pdx_server_client *client, pdx_message *message);

/* Starts waiting requests, until enough run to keep every worker busy. */
void pdx_server_client_start(pdx_server_client *client);

/* Has its requests of that msgid end soon with `cancelled`, and returns whether there was one. */
bool pdx_server_client_cancel(pdx_server_client *client, uint64_t msgid);

/* The same for all, because the daemon is stopping. */
void pdx_server_client_cancel_all(pdx_server_client *client);

/* No request is answered any more. Those that run still point here until `running_count` is 0. */
void pdx_server_client_abandon(pdx_server_client *client);

#endif
