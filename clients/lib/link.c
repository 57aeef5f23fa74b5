#include "clients/lib/link.h"

#include <errno.h>
#include <poll.h>

#include "protocol/codes.h"
#include "protocol/envelope.h"
#include "protocol/frame.h"
#include "protocol/unpack.h"

enum { READ_BYTES = 1 << 18 };

static bool await(const pdx_link *link, bool writes, int patience_ms, pdx_error *error) {
    struct pollfd wanted = {link->channel.socket, writes ? POLLIN | POLLOUT : POLLIN, 0};
    int result;
    while ((result = poll(&wanted, 1, patience_ms)) < 0 && errno == EINTR)
        continue;
    return result != 0 ||
           pdx_fail(error, PDX_IO, "the daemon is silent for %g s", patience_ms / 1000.0);
}

static bool shake_hands(pdx_link *link, const pdx_address *address, SSL_CTX *tls, int patience_ms,
                        pdx_error *error) {
    if (!pdx_channel_start_tls(&link->channel, tls, address->host, error))
        return false;
    for (bool done; pdx_channel_handshake(&link->channel, &done, error);) {
        if (done)
            return true;
        if (!await(link, link->channel.must_write, patience_ms, error))
            break;
    }
    return false;
}

bool pdx_link_connect(pdx_link *link, const pdx_address *address, SSL_CTX *tls, int patience_ms,
                      pdx_error *error) {
    link->is_open = pdx_transport_connect(&link->transport, address->text, patience_ms, error);
    link->channel.socket = link->transport.socket;
    return link->is_open && (!address->tls || shake_hands(link, address, tls, patience_ms, error) ||
                             pdx_fail_in(error, "cannot connect to %s", address->text));
}

bool pdx_link_spawn(pdx_link *link, const char *const *argv, pdx_error *error) {
    link->is_open = pdx_transport_spawn(&link->transport, argv, error);
    link->channel.socket = link->transport.socket;
    return link->is_open;
}

void pdx_link_close(pdx_link *link) {
    pdx_channel_free(&link->channel);
    if (link->is_open)
        pdx_transport_close(&link->transport);
    pdx_buffer_free(&link->queue);
    pdx_buffer_free(&link->input);
    *link = (pdx_link){0};
}

static bool has_unsent(const pdx_link *link) {
    return link->sent < link->queue.size && link->is_open && !link->cannot_send;
}

bool pdx_link_send(pdx_link *link, pdx_error *error) {
    if (!pdx_buffer_ok(&link->queue, error))
        return false;
    if (has_unsent(link)) {
        pdx_error ignored;
        pdx_span rest = pdx_span_skip(pdx_buffer_view(&link->queue), link->sent);
        link->cannot_send = !pdx_channel_write(&link->channel, &rest, &ignored);
        link->sent = link->queue.size - rest.size;
    }
    if (link->sent >= link->queue.size / 2) {
        pdx_buffer_drop(&link->queue, link->sent);
        link->sent = 0;
    }
    return true;
}

static pdx_received lost(const pdx_link *link, pdx_error *error) {
    pdx_error_set(error, PDX_IO, "%s before it answered",
                  link->transport.child > 0 ? "the private pathdexd ended"
                                            : "the daemon closed the connection");
    return PDX_LINK_LOST;
}

/* Sends, waits, and reads what has come. */
static pdx_received exchange(pdx_link *link, int patience_ms, pdx_error *error) {
    pdx_buffer_drop(&link->input, link->input_used);
    link->input_used = 0;
    if (!link->is_open || link->channel.ended)
        return lost(link, error);
    if (!pdx_link_send(link, error))
        return PDX_LINK_FAILED;
    if (!await(link, has_unsent(link) || link->channel.must_write, patience_ms, error))
        return PDX_LINK_SILENT;
    /* What came before a failure may be a whole response. */
    link->channel.ended |= !pdx_channel_read(&link->channel, &link->input, READ_BYTES, error);
    return pdx_buffer_ok(&link->input, error) ? PDX_RECEIVED : PDX_LINK_FAILED;
}

static bool take_body(const msgpack_object *body, pdx_response *response) {
    if (!body)
        return false;
    response->failed = body[0].type != MSGPACK_OBJECT_NIL;
    response->result = body[1];
    if (response->failed)
        pdx_unpack_error(&body[0], &response->error);
    return true;
}

pdx_received pdx_link_receive(pdx_link *link, int patience_ms, msgpack_zone *zone,
                              pdx_response *response, pdx_error *error) {
    /* A whole frame has a byte for each element, so msgpack-c cannot reserve without end. */
    const pdx_frame_limits limits = {UINT32_MAX, UINT32_MAX, PDX_MAX_NESTING};
    pdx_received outcome = PDX_RECEIVED;
    for (pdx_frame frame = {0}; outcome == PDX_RECEIVED;
         outcome = exchange(link, patience_ms, error)) {
        pdx_span bytes = pdx_span_skip(pdx_buffer_view(&link->input), link->input_used);
        pdx_scan scan = pdx_frame_scan(&frame, bytes, &limits, error);
        if (scan == PDX_SCAN_INVALID || (scan == PDX_SCAN_WHOLE && frame.type != PDX_RESPONSE)) {
            pdx_fail_response_shape(error);
            return PDX_LINK_FAILED;
        }
        if (scan == PDX_SCAN_WHOLE) {
            link->input_used += frame.size;
            response->msgid = frame.msgid;
            bytes.size = frame.size;
            return take_body(pdx_unpack_body(bytes, frame.elements, zone, error), response)
                       ? PDX_RECEIVED
                       : PDX_LINK_FAILED;
        }
    }
    return outcome;
}
