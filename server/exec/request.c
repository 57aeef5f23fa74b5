#include "server/exec/request.h"

#include <inttypes.h>
#include <stdio.h>

#include "index/base/clock.h"
#include "protocol/codes.h"
#include "protocol/envelope.h"
#include "protocol/unpack.h"
#include "server/config/reload.h"
#include "server/monitor/log.h"

enum {
    ZONE_BYTES = 2 << 10,
    SPARE_BYTES = 4 << 10,
    OWN_BYTES = 6 << 10,     /* of a request, its zone and its query */
    LOOP_ELEMENTS = 1 << 14, /* unpacking more would hold up the loop, so a worker does it */
};

static void destroy(pdx_request *request) {
    msgpack_zone_destroy(&request->zone);
    pdx_buffer_free(&request->bytes);
    pdx_free(request);
}

static pdx_request *obtain(pdx_loop_context *context, pdx_error *error) {
    pdx_request *request = context->spare;
    context->spare = NULL;
    if (request)
        return request;
    context->free_spare = destroy;
    request = pdx_allocate_zeroed(1, sizeof *request, error);
    if (request && msgpack_zone_init(&request->zone, ZONE_BYTES))
        return request;
    pdx_free(request);
    pdx_fail_memory(error);
    return NULL;
}

void pdx_request_release(pdx_request *request) {
    pdx_loop_context *context = request->client->context;
    pdx_query_close(request->query);
    pdx_budget_hold(&context->server->budget, &request->held, 0);
    if (request->is_queued) {
        pdx_buffer_free(&request->result);
        pdx_snapshot_release(request->snapshot);
        context->server->queued--;
    }
    if (context->spare || request->bytes.capacity > SPARE_BYTES || request->bytes.failed) {
        destroy(request);
        return;
    }
    msgpack_zone_clear(&request->zone);
    request->query = NULL;
    request->bytes.size = 0;
    context->spare = request;
}

static bool ask_budget(pdx_request *request, const pdx_frame *frame) {
    return pdx_budget_ask(&request->client->context->server->budget, &request->held,
                          OWN_BYTES + frame->size + frame->elements * sizeof(msgpack_object),
                          frame->size, &request->error);
}

/* A tiny one is usually answered before the next is read, and so needs no share. */
static bool keep_bytes(pdx_request *request, pdx_message *message) {
    const pdx_frame *frame = message->frame;
    if (frame->dropped > 0)
        return pdx_budget_refuse(&request->error);
    if (frame->size > PDX_TINY_REQUEST && !ask_budget(request, frame))
        return false;
    if (message->is_detached) {
        pdx_buffer_free(&request->bytes);
        request->bytes = message->own;
        message->own = (pdx_buffer){0};
    } else {
        pdx_buffer_append(&request->bytes, message->bytes, frame->size);
    }
    return pdx_buffer_ok(&request->bytes, &request->error);
}

static const pdx_handler *handler_of(const pdx_request *request) {
    return &pdx_handlers[pdx_id_of(request->call.method)];
}

static bool check_role(pdx_request *request) {
    const pdx_method *method = request->call.method;
    const pdx_handler *handler = method ? handler_of(request) : &(pdx_handler){0};
    if (request->role < PDX_ROLE_QUERY && !handler->before_auth)
        return pdx_fail(&request->error, PDX_DENIED, PDX_NEEDS_TOKEN);
    return !method || !handler->for_admins || request->role == PDX_ROLE_ADMIN ||
           pdx_fail(&request->error, PDX_DENIED, "%s needs %s", method->name,
                    request->snapshot->tokens.count > 0 ? "a token of the role admin"
                                                        : "a client on the daemon's own host");
}

/* Checks the call, finds its index, and opens the query if it is one. */
static bool parse(pdx_request *request) {
    const pdx_snapshot *snapshot = request->snapshot;
    pdx_call *call = &request->call;
    pdx_error *error = &request->error;
    const msgpack_object *body =
        pdx_unpack_body(pdx_buffer_view(&request->bytes), request->elements, &request->zone, error);
    bool parsed = body && pdx_call_parse(call, &body[0], &body[1], error);
    if (!check_role(request) || !parsed)
        return false;
    const pdx_handler *handler = handler_of(request);
    if (!snapshot->ready && !handler->while_loading)
        return pdx_fail(error, PDX_LOADING, "the indexes are not in memory yet; try again shortly");
    if (pdx_takes_index(call->method)) {
        request->index = pdx_catalogue_find(&snapshot->catalogue, request->scope, call->index,
                                            call->method->kind, error);
        if (!request->index)
            return false;
    }
    if (handler->query)
        request->query = pdx_query_open(request->client->context, &snapshot->config, request->index,
                                        call, request->bytes.size, error);
    return !handler->query || request->query;
}

static bool is_reload(const pdx_request *request) {
    return !request->failed && request->call.method == &pdx_methods[PDX_METHOD_RELOAD];
}

static bool enqueue(pdx_request *request, const pdx_frame *frame) {
    pdx_server_state *server = request->client->context->server;
    uint64_t most = request->snapshot->config.max_queue;
    if (!ask_budget(request, frame))
        return false;
    if (server->queued++ >= most && !is_reload(request)) {
        server->queued--;
        return pdx_fail(&request->error, PDX_BUSY,
                        "%" PRIu64 " queries are waiting or running; try again, or raise the "
                        "daemon's max_queue",
                        most);
    }
    pdx_snapshot_keep(request->snapshot);
    request->is_queued = true;
    return true;
}

static pdx_request *begin(pdx_server_client *client, pdx_message *message, pdx_error *error) {
    const pdx_frame *frame = message->frame;
    pdx_request *request = obtain(client->context, error);
    if (!request)
        return NULL;
    request->client = client;
    request->snapshot = client->context->snapshot;
    request->role = pdx_server_client_role(client);
    request->scope = pdx_server_client_scope(client);
    request->msgid = frame->msgid;
    request->elements = frame->elements;
    request->arrived = pdx_now();
    request->call.method = NULL;
    request->index = NULL;
    request->cancelled = NULL;
    request->is_queued = false;
    request->is_parsing = frame->elements > LOOP_ELEMENTS;
    request->failed = !keep_bytes(request, message) || !(request->is_parsing || parse(request));
    return request;
}

pdx_request *pdx_request_take(pdx_server_client *client, pdx_message *message) {
    pdx_error error;
    pdx_request *request = begin(client, message, &error);
    if (!request) {
        msgpack_packer packer = pdx_packer(&client->write_buffer.gathered);
        pdx_pack_failure(&packer, message->frame->msgid, &error);
        return NULL;
    }
    if (!request->failed && (request->is_parsing || is_reload(request) ||
                             (request->query && !pdx_query_try(request->query, 1)))) {
        if (enqueue(request, message->frame))
            return request;
        request->failed = true;
    }
    pdx_request_reply(request);
    pdx_request_release(request);
    return NULL;
}

pdx_request *pdx_request_try(pdx_server_client *client, pdx_message *message, size_t steps) {
    pdx_error ignored;
    pdx_request *request = begin(client, message, &ignored);
    if (!request || (!request->failed && request->query && pdx_query_try(request->query, steps)))
        return request;
    pdx_request_release(request);
    return NULL;
}

static void on_query_done(void *context) {
    pdx_request *request = context;
    request->done(request);
}

static void on_job_done(pdx_job *job) {
    on_query_done(PDX_OWNER(job, pdx_request, job));
}

static bool run_parsing(pdx_job *job, uint64_t until) {
    pdx_request *request = PDX_OWNER(job, pdx_request, job);
    (void)until;
    request->failed = !parse(request);
    return true;
}

static bool run_reload(pdx_job *job, uint64_t until) {
    pdx_request *request = PDX_OWNER(job, pdx_request, job);
    (void)until;
    request->failed =
        !pdx_reload(request->client->context->server, &request->result, &request->error);
    return true;
}

static void on_parsed(pdx_job *job) {
    pdx_request *request = PDX_OWNER(job, pdx_request, job);
    request->is_parsing = false;
    pdx_request_start(request, request->done);
}

void pdx_request_start(pdx_request *request, void (*done)(pdx_request *request)) {
    pdx_loop_context *context = request->client->context;
    pdx_job *job = &request->job;
    request->done = done;
    if (request->cancelled) {
        pdx_error_set(&request->error, PDX_CANCELLED, "%s", request->cancelled);
        request->failed = true;
    }
    if (!request->failed && request->is_parsing) {
        *job = (pdx_job){.run = run_parsing, .done = on_parsed, .home = &context->mailbox};
        pdx_pool_submit(&context->server->workers, job);
    } else if (is_reload(request)) {
        /* It must not keep in memory what it is about to replace. */
        pdx_snapshot_release(request->snapshot);
        request->snapshot = NULL;
        *job = (pdx_job){.run = run_reload, .done = on_job_done, .home = &context->mailbox};
        pdx_pool_submit(&context->server->loader, job);
    } else if (!request->failed && request->query) {
        pdx_query_start(request->query, on_query_done, request);
    } else {
        *job = (pdx_job){.done = on_job_done};
        pdx_mailbox_post(&context->mailbox, job);
    }
}

void pdx_request_cancel(pdx_request *request, const char *reason) {
    if (request->cancelled)
        return;
    request->cancelled = reason;
    if (!request->is_parsing && request->query)
        pdx_query_cancel(request->query, reason);
}

static void note(const pdx_request *request, size_t items, size_t bytes, uint64_t time_taken,
                 bool is_slow) {
    const pdx_server_client *client = request->client;
    pdx_slow_request slow = {.time = (uint64_t)time(NULL),
                             .microseconds = time_taken / 1000,
                             .items = items,
                             .bytes = bytes,
                             .method = request->call.method,
                             .status = request->failed ? request->error.status : PDX_OK,
                             .client = client->name};
    /* Only a name that an index has, since a wrong one could be anything. */
    if (request->index)
        snprintf(slow.index, sizeof slow.index, "%.*s", (int)request->call.index.size,
                 request->call.index.data);
    if (is_slow)
        pdx_slowlog_add(&client->context->server->slowlog, &slow);
    pdx_log(PDX_LOG_DEBUG, "client %s: %s(%s): %s in %" PRIu64 " us", client->name.text,
            slow.method->name, slow.index, request->failed ? pdx_code_name(slow.status) : "ok",
            slow.microseconds);
}

void pdx_request_record(const pdx_request *request, const size_t *sizes, size_t count) {
    const pdx_loop_context *context = request->client->context;
    const pdx_method *method = request->call.method;
    uint64_t time_taken = pdx_now() - request->arrived;
    pdx_count_requests(context->counters, method, request->failed ? request->error.status : PDX_OK,
                       time_taken, count);
    bool is_slow = time_taken >= context->snapshot->config.slow_ms * PDX_MILLISECOND;
    for (size_t i = 0; method && (is_slow || pdx_log_shows(PDX_LOG_DEBUG)) && i < count; i++)
        note(request, request->call.item_count / count, sizes[i], time_taken, is_slow);
}

static bool pack_result(pdx_request *request, pdx_write_buffer *write_buffer) {
    msgpack_packer packer = pdx_packer(&write_buffer->gathered);
    pdx_pack_success(&packer, request->msgid);
    if (request->query)
        return pdx_query_reply(request->query, write_buffer, &request->error);
    if (!is_reload(request))
        return handler_of(request)->instant(
            &(pdx_instant){request->client, &request->call, request->index, &packer},
            &request->error);
    pdx_write_buffer_take(write_buffer, &request->result);
    return true;
}

void pdx_request_reply(pdx_request *request) {
    pdx_write_buffer *write_buffer = &request->client->write_buffer;
    size_t before = write_buffer->gathered.size;
    request->failed = request->failed || !pack_result(request, write_buffer);
    if (request->failed) {
        msgpack_packer packer = pdx_packer(&write_buffer->gathered);
        write_buffer->gathered.size = before;
        pdx_pack_failure(&packer, request->msgid, &request->error);
    }
    pdx_request_record(request, &request->bytes.size, 1);
}
