#include "server/net/read_buffer.h"

enum { READ_BYTES = 64 << 10 };

bool pdx_read_buffer_fill(pdx_read_buffer *read_buffer, pdx_channel *channel, bool sparingly,
                          size_t *size, pdx_error *error) {
    pdx_buffer *bytes = &read_buffer->bytes;
    pdx_buffer_drop(bytes, read_buffer->used);
    read_buffer->used = 0;
    size_t before = bytes->size;
    size_t most = sparingly ? PDX_LEAST_READ : before < READ_BYTES ? READ_BYTES : 4 * READ_BYTES;
    bool ok = pdx_channel_read(channel, bytes, most, error);
    *size = bytes->size - before;
    pdx_error refusal;
    read_buffer->over_budget =
        bytes->size > READ_BYTES && !pdx_budget_ask(read_buffer->budget, &read_buffer->held,
                                                    bytes->capacity, bytes->size, &refusal);
    return ok;
}

pdx_scan pdx_read_buffer_scan(pdx_read_buffer *read_buffer, const pdx_frame_limits *limits,
                              pdx_error *error) {
    pdx_frame *frame = &read_buffer->frame;
    pdx_span rest = pdx_read_buffer_rest(read_buffer);
    pdx_scan result = pdx_frame_scan(frame, rest, limits, error);
    if (frame->type == PDX_RESPONSE) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "the daemon takes no responses");
        return PDX_SCAN_INVALID;
    }
    if (result == PDX_SCAN_PARTIAL && frame->size > READ_BYTES &&
        (read_buffer->over_budget || frame->dropped > 0))
        read_buffer->used += pdx_frame_drop(frame, rest.size);
    return result;
}

/* Copying megabytes would hold up the loop, so what follows a large message moves instead. */
pdx_message pdx_read_buffer_message(pdx_read_buffer *read_buffer) {
    const pdx_frame *frame = &read_buffer->frame;
    pdx_span rest = pdx_read_buffer_rest(read_buffer);
    pdx_message message = {.frame = frame, .bytes = rest.data};
    if (frame->size < 4 * (size_t)READ_BYTES || frame->dropped > 0 || read_buffer->used > 0)
        return message;
    pdx_buffer later = {0};
    pdx_buffer_span(&later, pdx_span_skip(rest, frame->size));
    if (!later.failed) {
        message.is_detached = true;
        message.own = read_buffer->bytes;
        message.own.size = frame->size;
        pdx_buffer_fit(&message.own);
        message.bytes = message.own.data;
        read_buffer->bytes = later;
        pdx_budget_hold(read_buffer->budget, &read_buffer->held, later.capacity);
    }
    return message;
}

void pdx_read_buffer_next(pdx_read_buffer *read_buffer, pdx_message *message) {
    pdx_read_buffer_pass(read_buffer, message->is_detached
                                          ? 0
                                          : read_buffer->frame.size - read_buffer->frame.dropped);
    if (message->is_detached)
        pdx_buffer_free(&message->own);
}

void pdx_read_buffer_settle(pdx_read_buffer *read_buffer) {
    pdx_span rest = pdx_read_buffer_rest(read_buffer);
    /* A large message that is still coming would be copied again and again. */
    bool is_growing = read_buffer->used == 0 && rest.size >= READ_BYTES;
    if (!is_growing &&
        read_buffer->bytes.capacity > 2 * pdx_max(rest.size, rest.size > 0 ? 256 : 0)) {
        pdx_buffer kept = {0};
        pdx_buffer_span(&kept, rest);
        if (!kept.failed) {
            pdx_buffer_free(&read_buffer->bytes);
            read_buffer->bytes = kept;
            read_buffer->used = 0;
        }
    }
    pdx_budget_hold(read_buffer->budget, &read_buffer->held, read_buffer->bytes.capacity);
}

void pdx_read_buffer_clear(pdx_read_buffer *read_buffer) {
    pdx_buffer_free(&read_buffer->bytes);
    pdx_budget_hold(read_buffer->budget, &read_buffer->held, 0);
    *read_buffer = (pdx_read_buffer){.budget = read_buffer->budget};
}
