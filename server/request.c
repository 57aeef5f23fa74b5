#include "server/request.h"

#include "protocol/envelope.h"

enum { ZONE_BYTES = 2 << 10, SPARE_BYTES = 4 << 10 };

static pdx_request *obtain(pdx_service *service, pdx_error *error) {
    pdx_request *request = service->spare;
    service->spare = NULL;
    if (request)
        return request;
    request = pdx_allocate_zeroed(1, sizeof *request, error);
    if (request && msgpack_zone_init(&request->zone, ZONE_BYTES))
        return request;
    pdx_free(request);
    pdx_error_set(error, PDX_NO_MEMORY, "out of memory");
    return NULL;
}

static void destroy(pdx_request *request) {
    msgpack_zone_destroy(&request->zone);
    pdx_buffer_free(&request->bytes);
    pdx_free(request);
}

void pdx_request_release(pdx_service *service, pdx_request *request) {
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

static bool parse(pdx_service *service, pdx_request *request, const pdx_frame *frame,
                  const char *bytes, pdx_error *error) {
    request->msgid = frame->msgid;
    if (!pdx_budget_ask(&service->budget, &request->held,
                        frame->size + frame->elements * sizeof(msgpack_object), error))
        return false;
    pdx_buffer_append(&request->bytes, bytes, frame->size);
    if (!pdx_buffer_ok(&request->bytes, error))
        return false;
    const msgpack_object *body =
        pdx_unpack_body(pdx_buffer_view(&request->bytes), &request->zone, error);
    return body && pdx_call_parse(&request->call, &body[0], &body[1], error);
}

/* Answers an instant method, or opens the query. */
static bool dispatch(pdx_service *service, pdx_request *request, msgpack_packer *packer,
                     pdx_error *error) {
    const pdx_call *call = &request->call;
    const pdx_handler *handler = &pdx_handlers[pdx_id_of(call->method)];
    const pdx_index *index = NULL;
    if (!service->catalogue && !handler->while_loading)
        return pdx_fail(error, PDX_LOADING, "the indexes are not in memory yet; try again shortly");
    if (call->method->signature != PDX_TAKES_NOTHING) {
        index = pdx_catalogue_find(service->catalogue, call->index, call->method->kind, error);
        if (!index)
            return false;
    }
    if (handler->query) {
        request->query = pdx_query_open(service, index, call, request->bytes.size, error);
        return request->query != NULL;
    }
    pdx_pack_success(packer, request->msgid);
    handler->instant(&(pdx_instant){service, call, index, packer});
    return true;
}

pdx_request *pdx_request_take(pdx_service *service, const pdx_frame *frame, const char *bytes,
                              pdx_outbox *outbox) {
    msgpack_packer packer = pdx_packer(&outbox->gathered);
    pdx_error error;
    pdx_request *request = obtain(service, &error);
    if (!request || !parse(service, request, frame, bytes, &error) ||
        !dispatch(service, request, &packer, &error)) {
        pdx_pack_failure(&packer, frame->msgid, &error);
    } else if (request->query) {
        if (!pdx_query_try(request->query))
            return request;
        pdx_query_reply(request->query, request->msgid, outbox);
    }
    if (request)
        pdx_request_release(service, request);
    return NULL;
}
