#include "server/exec/request_queue.h"

#include "protocol/codes.h"
#include "server/exec/request.h"

void pdx_request_queue_take(pdx_server_client *client, pdx_message *message) {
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

void pdx_request_queue_start(pdx_server_client *client) {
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

static bool cancel_msgid(pdx_server_client *client, uint64_t msgid) {
    return cancel(client, &msgid, "the client asked for it");
}

void pdx_request_queue_cancel_all(pdx_server_client *client) {
    cancel(client, NULL, PDX_STOPPING);
}

void pdx_request_queue_abandon(pdx_server_client *client) {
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

void pdx_request_queue_init(pdx_server_client *client, pdx_loop_context *context, pdx_origin origin,
                            void (*on_progress)(pdx_server_client *)) {
    *client = (pdx_server_client){.context = context,
                                  .name = {"private"},
                                  .origin = origin,
                                  .write_buffer = {.budget = &context->server->budget},
                                  .on_progress = on_progress,
                                  .cancel = cancel_msgid};
    TAILQ_INIT(&client->waiting);
    TAILQ_INIT(&client->running);
}
