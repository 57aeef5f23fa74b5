/* One client, apart from its socket: who it is, and its requests that are not answered yet. */
#ifndef PDX_SERVER_EXEC_CLIENT_H
#define PDX_SERVER_EXEC_CLIENT_H

#include "server/exec/loop_context.h"
#include "server/net/message.h"
#include "server/net/write_buffer.h"

/* A private client started the daemon itself, so it needs no token and is never timed out. */
typedef enum pdx_origin { PDX_FROM_AFAR, PDX_FROM_THIS_HOST, PDX_FROM_PARENT } pdx_origin;

TAILQ_HEAD(pdx_requests, pdx_request);

typedef struct pdx_caller {
    pdx_service *service;
    pdx_address_name name;
    pdx_origin origin;
    pdx_outbox outbox;
    /* Called when a request that was running has ended. The caller may be freed in it. */
    void (*on_progress)(struct pdx_caller *caller);

    pdx_digest token;
    bool has_token;
    size_t bad_tokens;
    pdx_role role;
    uint64_t role_edition; /* the number of the one that gave the role */

    struct pdx_requests waiting, running;
    size_t request_count, running_count, request_bytes;
    bool is_gone;
} pdx_caller;

void pdx_caller_init(pdx_caller *caller, pdx_service *service, pdx_origin origin,
                     void (*on_progress)(pdx_caller *));

/* Under the service's edition, so a token that a reload has taken away counts no more. */
pdx_role pdx_caller_role(pdx_caller *caller);

/* PDX_DENIED for a token that is not known, which leaves the role as it was. */
bool pdx_caller_authenticate(pdx_caller *caller, pdx_span token, pdx_error *error);

/* What its next message may hold: next to nothing before `auth`. */
pdx_frame_limits pdx_caller_limits(pdx_caller *caller);

/* Answers a whole message into the outbox, or has it wait. */
void pdx_caller_take(pdx_caller *caller, pdx_message *message);

/* Starts waiting requests, until enough run to keep every worker busy. */
void pdx_caller_start(pdx_caller *caller);

/* Has its requests of that msgid end soon with `cancelled`, and returns whether there was one. */
bool pdx_caller_cancel(pdx_caller *caller, uint64_t msgid);

/* The same for all, because the daemon is stopping. */
void pdx_caller_cancel_all(pdx_caller *caller);

/* No request is answered any more. Those that run still point here until `running_count` is 0. */
void pdx_caller_abandon(pdx_caller *caller);

#endif
