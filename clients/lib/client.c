#include "clients/lib/client.h"

#include <errno.h>
#include <poll.h>

#include "clients/lib/transport.h"
#include "index/base/memory.h"
#include "protocol/codes.h"
#include "protocol/envelope.h"
#include "protocol/frame.h"

enum { READ_BYTES = 1 << 17, ZONE_BYTES = 1 << 20 };

struct pdx_client {
    pdx_transport transport;
    uint64_t last_msgid;
    pdx_buffer queue;
    size_t sent;
    bool cannot_send; /* the daemon may still have said why */
    msgpack_packer packer;
    pdx_buffer input;
    size_t input_used;
    msgpack_zone *zone;
};

static pdx_client *create(pdx_transport transport, pdx_error *error) {
    pdx_client *client = pdx_allocate_zeroed(1, sizeof *client, error);
    if (!client) {
        pdx_transport_close(&transport);
        return NULL;
    }
    client->transport = transport;
    client->packer = pdx_packer(&client->queue);
    client->zone = msgpack_zone_new(ZONE_BYTES);
    if (client->zone)
        return client;
    pdx_client_close(client);
    pdx_fail_memory(error);
    return NULL;
}

pdx_client *pdx_client_connect(const char *address, uint64_t wait_ms, pdx_error *error) {
    pdx_transport transport;
    return pdx_transport_connect(&transport, address, wait_ms, error) ? create(transport, error)
                                                                      : NULL;
}

pdx_client *pdx_client_spawn(const char *const *argv, pdx_error *error) {
    pdx_transport transport;
    return pdx_transport_spawn(&transport, argv, error) ? create(transport, error) : NULL;
}

void pdx_client_close(pdx_client *client) {
    if (!client)
        return;
    pdx_transport_close(&client->transport);
    pdx_buffer_free(&client->queue);
    pdx_buffer_free(&client->input);
    msgpack_zone_free(client->zone);
    pdx_free(client);
}

msgpack_packer *pdx_client_request(pdx_client *client, const char *method, size_t params,
                                   uint64_t *msgid) {
    pdx_buffer_drop(&client->queue, client->sent);
    client->sent = 0;
    client->last_msgid = client->last_msgid % UINT32_MAX + 1;
    if (msgid)
        *msgid = client->last_msgid;
    pdx_pack_request(&client->packer, client->last_msgid, method, params);
    return &client->packer;
}

static bool has_unsent(const pdx_client *client) {
    return client->sent < client->queue.size && !client->cannot_send;
}

bool pdx_client_send(pdx_client *client, pdx_error *error) {
    if (!pdx_buffer_ok(&client->queue, error))
        return false;
    while (has_unsent(client)) {
        ssize_t sent = send(client->transport.socket, client->queue.data + client->sent,
                            client->queue.size - client->sent, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (sent >= 0)
            client->sent += (size_t)sent;
        else if (errno == EAGAIN)
            break;
        else if (errno != EINTR)
            client->cannot_send = true;
    }
    return true;
}

static bool lost(const pdx_client *client, pdx_error *error) {
    return pdx_fail(error, PDX_IO, "%s before it answered",
                    client->transport.child > 0 ? "the private pathdexd ended"
                                                : "the daemon closed the connection");
}

/* Sends and waits until some bytes arrive. */
static bool exchange(pdx_client *client, pdx_error *error) {
    pdx_buffer *input = &client->input;
    pdx_buffer_drop(input, client->input_used);
    client->input_used = 0;
    if (!pdx_buffer_reserve(input, READ_BYTES))
        return pdx_buffer_ok(input, error);
    for (;;) {
        if (!pdx_client_send(client, error))
            return false;
        bool sending = has_unsent(client);
        if (sending)
            poll(&(struct pollfd){client->transport.socket, POLLIN | POLLOUT, 0}, 1, -1);
        ssize_t size = recv(client->transport.socket, input->data + input->size,
                            input->capacity - input->size, sending ? MSG_DONTWAIT : 0);
        if (size > 0) {
            input->size += (size_t)size;
            return true;
        }
        if (size == 0 || (errno != EAGAIN && errno != EINTR))
            return lost(client, error);
    }
}

/* The next whole response. */
static bool take_response(pdx_client *client, pdx_frame *frame, pdx_span *bytes, pdx_error *error) {
    /* A whole frame has a byte for each element, so it cannot make msgpack-c reserve without end.
     */
    const pdx_frame_limits limits = {UINT32_MAX, UINT32_MAX, PDX_MAX_NESTING};
    for (*frame = (pdx_frame){0};;) {
        *bytes = pdx_span_skip(pdx_buffer_view(&client->input), client->input_used);
        pdx_scan scan = pdx_frame_scan(frame, *bytes, &limits, error);
        if (scan == PDX_SCAN_INVALID || (scan == PDX_SCAN_WHOLE && frame->type != PDX_RESPONSE))
            return pdx_client_fail_shape(error);
        if (scan == PDX_SCAN_WHOLE) {
            bytes->size = frame->size;
            client->input_used += frame->size;
            return true;
        }
        if (!exchange(client, error))
            return false;
    }
}

bool pdx_client_receive(pdx_client *client, pdx_response *response, pdx_error *error) {
    pdx_frame frame;
    pdx_span bytes;
    msgpack_zone_clear(client->zone);
    if (!take_response(client, &frame, &bytes, error))
        return false;
    const msgpack_object *body = pdx_unpack_body(bytes, client->zone, error);
    if (!body)
        return false;
    response->msgid = frame.msgid;
    response->failed = body[0].type != MSGPACK_OBJECT_NIL;
    response->result = body[1];
    if (response->failed)
        pdx_unpack_error(&body[0], &response->error);
    return true;
}

bool pdx_client_wait(pdx_client *client, msgpack_object *result, pdx_error *error) {
    pdx_response response;
    if (!pdx_client_receive(client, &response, error))
        return false;
    if (response.msgid != client->last_msgid)
        return pdx_fail(error, PDX_IO, "the response is to another request");
    if (response.failed)
        *error = response.error;
    *result = response.result;
    return !response.failed;
}
