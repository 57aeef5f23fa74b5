#include "server/exec/client.h"

#include "protocol/codes.h"
#include "server/exec/request.h"
#include "server/monitor/log.h"

void pdx_server_client_init(pdx_server_client *client, pdx_loop_context *context, pdx_origin origin,
                            void (*on_progress)(pdx_server_client *)) {
    *client = (pdx_server_client){.context = context,
                                  .name = {"private"},
                                  .origin = origin,
                                  .write_buffer = {.budget = &context->server->budget},
                                  .on_progress = on_progress};
    TAILQ_INIT(&client->waiting);
    TAILQ_INIT(&client->running);
}

static bool needs_token(const pdx_server_client *client) {
    return client->context->snapshot->tokens.count > 0 && client->origin != PDX_FROM_PARENT;
}

pdx_role pdx_server_client_role(pdx_server_client *client) {
    const pdx_snapshot *snapshot = client->context->snapshot;
    if (client->role_snapshot == snapshot->number)
        return client->role;
    client->role_snapshot = snapshot->number;
    if (!needs_token(client))
        client->role = client->origin == PDX_FROM_AFAR ? PDX_ROLE_QUERY : PDX_ROLE_ADMIN;
    else if (client->has_token)
        client->role = pdx_tokens_role(&snapshot->tokens, &client->token);
    else
        client->role = PDX_ROLE_NONE;
    return client->role;
}

bool pdx_server_client_authenticate(pdx_server_client *client, pdx_span token, pdx_error *error) {
    pdx_digest digest;
    if (!pdx_digest_of(token, &digest, error))
        return false;
    if (needs_token(client) &&
        pdx_tokens_role(&client->context->snapshot->tokens, &digest) < PDX_ROLE_QUERY) {
        if (client->bad_tokens++ == 0)
            pdx_log(PDX_LOG_WARNING, "client %s gave a wrong token", client->name.text);
        return pdx_fail(error, PDX_DENIED, "the daemon has no such token for queries");
    }
    client->token = digest;
    client->has_token = true;
    client->role_snapshot = 0;
    return true;
}

pdx_frame_limits pdx_server_client_limits(pdx_server_client *client) {
    const pdx_config *config = &client->context->snapshot->config;
    if (pdx_server_client_role(client) < PDX_ROLE_QUERY)
        return (pdx_frame_limits){.bytes = 1024, .elements = 64, .nesting = 8};
    return (pdx_frame_limits){config->max_request, config->max_elements, config->max_nesting};
}

void pdx_server_client_take(pdx_server_client *client, pdx_message *message) {
    pdx_request *request =
        message->frame->type == PDX_REQUEST ? pdx_request_take(client, message) : NULL;
    if (request) {
        TAILQ_INSERT_TAIL(&client->waiting, request, link);
        client->request_count++;
        client->request_bytes += request->bytes.size;
    }
}

static void forget(pdx_server_client *client, struct pdx_requests *list, pdx_request *request) {
    TAILQ_REMOVE(list, request, link);
    client->request_count--;
    client->request_bytes -= request->bytes.size;
    pdx_request_release(request);
}

static void on_done(pdx_request *request) {
    pdx_server_client *client = request->client;
    if (!client->is_gone)
        pdx_request_reply(request);
    client->running_count--;
    forget(client, &client->running, request);
    client->on_progress(client);
}

static void start(pdx_server_client *client, pdx_request *request) {
    TAILQ_REMOVE(&client->waiting, request, link);
    TAILQ_INSERT_TAIL(&client->running, request, link);
    client->running_count++;
    pdx_request_start(request, on_done);
}

void pdx_server_client_start(pdx_server_client *client) {
    size_t most = 2 * client->context->snapshot->config.threads;
    while (!TAILQ_EMPTY(&client->waiting) && client->running_count < most)
        start(client, TAILQ_FIRST(&client->waiting));
}

/* `msgid` is NULL for all. One that waits is started, so that it need not wait for its error. */
static bool cancel(pdx_server_client *client, const uint64_t *msgid, const char *reason) {
    bool found = false;
    pdx_request *request;
    TAILQ_FOREACH(request, &client->running, link) {
        if (!msgid || request->msgid == *msgid) {
            pdx_request_cancel(request, reason);
            found = true;
        }
    }
    for (pdx_request *next = TAILQ_FIRST(&client->waiting); (request = next) != NULL;) {
        next = TAILQ_NEXT(request, link);
        if (!msgid || request->msgid == *msgid) {
            pdx_request_cancel(request, reason);
            start(client, request);
            found = true;
        }
    }
    return found;
}

bool pdx_server_client_cancel(pdx_server_client *client, uint64_t msgid) {
    return cancel(client, &msgid, "the client asked for it");
}

void pdx_server_client_cancel_all(pdx_server_client *client) {
    cancel(client, NULL, PDX_STOPPING);
}

void pdx_server_client_abandon(pdx_server_client *client) {
    if (client->is_gone)
        return;
    client->is_gone = true;
    pdx_count(client->context->counters, PDX_ABANDONED, client->request_count);
    for (pdx_request *request = TAILQ_FIRST(&client->waiting), *next; request; request = next) {
        next = TAILQ_NEXT(request, link);
        forget(client, &client->waiting, request);
    }
    cancel(client, NULL, "the client is gone");
}
