#include "server/net/read_buffer.h"

enum { READ_BYTES = 64 << 10 };

bool pdx_inbox_fill(pdx_inbox *inbox, pdx_channel *channel, bool sparingly, size_t *size,
                    pdx_error *error) {
    pdx_buffer *bytes = &inbox->bytes;
    pdx_buffer_drop(bytes, inbox->used);
    inbox->used = 0;
    size_t before = bytes->size;
    size_t most = sparingly ? PDX_LEAST_READ : before < READ_BYTES ? READ_BYTES : 4 * READ_BYTES;
    bool ok = pdx_channel_read(channel, bytes, most, error);
    *size = bytes->size - before;
    pdx_error refusal;
    inbox->over_budget =
        bytes->size > READ_BYTES &&
        !pdx_budget_ask(inbox->budget, &inbox->held, bytes->capacity, bytes->size, &refusal);
    return ok;
}

pdx_scan pdx_inbox_scan(pdx_inbox *inbox, const pdx_frame_limits *limits, pdx_error *error) {
    pdx_frame *frame = &inbox->frame;
    pdx_span rest = pdx_inbox_rest(inbox);
    pdx_scan result = pdx_frame_scan(frame, rest, limits, error);
    if (frame->type == PDX_RESPONSE) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "the daemon takes no responses");
        return PDX_SCAN_INVALID;
    }
    if (result == PDX_SCAN_PARTIAL && frame->size > READ_BYTES &&
        (inbox->over_budget || frame->dropped > 0))
        inbox->used += pdx_frame_drop(frame, rest.size);
    return result;
}

/* Copying megabytes would hold up the loop, so what follows a large message moves instead. */
pdx_message pdx_inbox_message(pdx_inbox *inbox) {
    const pdx_frame *frame = &inbox->frame;
    pdx_span rest = pdx_inbox_rest(inbox);
    pdx_message message = {.frame = frame, .bytes = rest.data};
    if (frame->size < 4 * (size_t)READ_BYTES || frame->dropped > 0 || inbox->used > 0)
        return message;
    pdx_buffer later = {0};
    pdx_buffer_span(&later, pdx_span_skip(rest, frame->size));
    if (!later.failed) {
        message.is_detached = true;
        message.own = inbox->bytes;
        message.own.size = frame->size;
        pdx_buffer_fit(&message.own);
        message.bytes = message.own.data;
        inbox->bytes = later;
        pdx_budget_hold(inbox->budget, &inbox->held, later.capacity);
    }
    return message;
}

void pdx_inbox_next(pdx_inbox *inbox, pdx_message *message) {
    pdx_inbox_pass(inbox, message->is_detached ? 0 : inbox->frame.size - inbox->frame.dropped);
    if (message->is_detached)
        pdx_buffer_free(&message->own);
}

void pdx_inbox_settle(pdx_inbox *inbox) {
    pdx_span rest = pdx_inbox_rest(inbox);
    /* A large message that is still coming would be copied again and again. */
    bool is_growing = inbox->used == 0 && rest.size >= READ_BYTES;
    if (!is_growing && inbox->bytes.capacity > 2 * pdx_max(rest.size, rest.size > 0 ? 256 : 0)) {
        pdx_buffer kept = {0};
        pdx_buffer_span(&kept, rest);
        if (!kept.failed) {
            pdx_buffer_free(&inbox->bytes);
            inbox->bytes = kept;
            inbox->used = 0;
        }
    }
    pdx_budget_hold(inbox->budget, &inbox->held, inbox->bytes.capacity);
}

void pdx_inbox_clear(pdx_inbox *inbox) {
    pdx_buffer_free(&inbox->bytes);
    pdx_budget_hold(inbox->budget, &inbox->held, 0);
    *inbox = (pdx_inbox){.budget = inbox->budget};
}
