#include "server/request.h"

#include "protocol/envelope.h"

enum { ZONE_BYTES = 2 << 10, SPARE_BYTES = 4 << 10 };

/* Unpacking more elements than this would hold up the loop, so a worker does it. */
enum { LOOP_ELEMENTS = 1 << 14 };

static pdx_request *obtain(pdx_service *service, pdx_error *error) {
    pdx_request *request = service->spare;
    service->spare = NULL;
    if (request)
        return request;
    request = pdx_allocate_zeroed(1, sizeof *request, error);
    if (request && msgpack_zone_init(&request->zone, ZONE_BYTES))
        return request;
    pdx_free(request);
    pdx_fail_memory(error);
    return NULL;
}

static void destroy(pdx_request *request) {
    msgpack_zone_destroy(&request->zone);
    pdx_buffer_free(&request->bytes);
    pdx_free(request);
}

void pdx_request_release(pdx_request *request) {
    pdx_service *service = request->service;
    pdx_query_close(request->query);
    pdx_budget_hold(&service->budget, &request->held, 0);
    if (service->spare || request->bytes.capacity > SPARE_BYTES || request->bytes.failed) {
        destroy(request);
        return;
    }
    msgpack_zone_clear(&request->zone);
    request->query = NULL;
    request->bytes.size = 0;
    service->spare = request;
}

void pdx_request_drop_spare(pdx_service *service) {
    if (service->spare)
        destroy(service->spare);
    service->spare = NULL;
}

static bool keep_bytes(pdx_request *request, const pdx_frame *frame, const char *bytes) {
    if (frame->dropped > 0)
        return pdx_budget_refuse(&request->error);
    if (!pdx_budget_ask(&request->service->budget, &request->held,
                        frame->size + frame->elements * sizeof(msgpack_object), &request->error))
        return false;
    pdx_buffer_append(&request->bytes, bytes, frame->size);
    return pdx_buffer_ok(&request->bytes, &request->error);
}

/* Checks the call, finds its index, and opens the query if it is one. */
static bool parse(pdx_request *request) {
    pdx_service *service = request->service;
    pdx_call *call = &request->call;
    pdx_error *error = &request->error;
    const msgpack_object *body =
        pdx_unpack_body(pdx_buffer_view(&request->bytes), &request->zone, error);
    if (!body || !pdx_call_parse(call, &body[0], &body[1], error))
        return false;
    const pdx_handler *handler = &pdx_handlers[pdx_id_of(call->method)];
    if (!service->catalogue && !handler->while_loading)
        return pdx_fail(error, PDX_LOADING, "the indexes are not in memory yet; try again shortly");
    if (call->method->signature != PDX_TAKES_NOTHING) {
        request->index =
            pdx_catalogue_find(service->catalogue, call->index, call->method->kind, error);
        if (!request->index)
            return false;
    }
    if (handler->query)
        request->query = pdx_query_open(service, request->index, call, request->bytes.size, error);
    return !handler->query || request->query;
}

pdx_request *pdx_request_take(pdx_service *service, const pdx_frame *frame, const char *bytes,
                              pdx_outbox *outbox) {
    pdx_error error;
    pdx_request *request = obtain(service, &error);
    if (!request) {
        msgpack_packer packer = pdx_packer(&outbox->gathered);
        pdx_pack_failure(&packer, frame->msgid, &error);
        return NULL;
    }
    request->service = service;
    request->msgid = frame->msgid;
    request->index = NULL;
    request->cancelled = false;
    request->failed = !keep_bytes(request, frame, bytes);
    /* Not while loading, when the loop is still to set the catalogue. */
    request->is_parsing = !request->failed && frame->elements > LOOP_ELEMENTS && service->catalogue;
    if (request->is_parsing)
        return request;
    request->failed = request->failed || !parse(request);
    if (request->query && !pdx_query_try(request->query))
        return request;
    pdx_request_reply(request, outbox);
    pdx_request_release(request);
    return NULL;
}

static void on_query_done(void *context) {
    pdx_request *request = context;
    request->done(request);
}

static bool run_parsing(pdx_job *job, uint64_t until) {
    pdx_request *request = (pdx_request *)job;
    (void)until;
    request->failed = !parse(request);
    return true;
}

static void on_parsed(pdx_job *job) {
    pdx_request *request = (pdx_request *)job;
    request->is_parsing = false;
    if (!request->query) {
        request->done(request);
        return;
    }
    if (request->cancelled)
        pdx_query_cancel(request->query);
    pdx_query_start(request->query, on_query_done, request);
}

void pdx_request_start(pdx_request *request, void (*done)(pdx_request *request)) {
    request->done = done;
    request->parsing = (pdx_job){.run = run_parsing, .done = on_parsed};
    if (request->is_parsing)
        pdx_pool_submit(&request->service->pool, &request->parsing);
    else
        on_parsed(&request->parsing);
}

void pdx_request_cancel(pdx_request *request) {
    request->cancelled = true;
    if (!request->is_parsing)
        pdx_query_cancel(request->query);
}

void pdx_request_reply(pdx_request *request, pdx_outbox *outbox) {
    msgpack_packer packer = pdx_packer(&outbox->gathered);
    if (request->failed) {
        pdx_pack_failure(&packer, request->msgid, &request->error);
    } else if (request->query) {
        pdx_query_reply(request->query, request->msgid, outbox);
    } else {
        pdx_pack_success(&packer, request->msgid);
        pdx_handlers[pdx_id_of(request->call.method)].instant(
            &(pdx_instant){request->service, &request->call, request->index, &packer});
    }
}
