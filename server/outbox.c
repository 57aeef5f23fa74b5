#include "server/outbox.h"

#include "index/base/memory.h"

enum { LARGE = 1 << 16 };

typedef struct queued_write {
    uv_write_t request;
    pdx_outbox *outbox;
    pdx_buffer bytes;
    size_t held;
} queued_write;

static void release(queued_write *write) {
    write->outbox->queued -= write->held;
    pdx_budget_hold(write->outbox->budget, &write->held, 0);
    pdx_buffer_free(&write->bytes);
    pdx_free(write);
}

static void written(uv_write_t *request, int status) {
    pdx_outbox *outbox = ((queued_write *)request)->outbox;
    release((queued_write *)request);
    outbox->broken |= status < 0;
    outbox->on_written(outbox);
}

/* Writes what the socket takes now, and hands the buffer to libuv for the rest. */
static bool send_bytes(pdx_outbox *outbox, pdx_buffer *bytes) {
    uv_buf_t rest = {bytes->data, bytes->size};
    int sent = uv_try_write(outbox->stream, &rest, 1);
    if (sent < 0 && sent != UV_EAGAIN)
        return false;
    if (sent > 0)
        rest = (uv_buf_t){rest.base + sent, rest.len - (size_t)sent};
    if (rest.len == 0)
        return true;
    queued_write *write = pdx_allocate_zeroed(1, sizeof *write, &(pdx_error){0});
    if (!write)
        return false;
    write->outbox = outbox;
    write->bytes = *bytes;
    *bytes = (pdx_buffer){0};
    pdx_budget_hold(outbox->budget, &write->held, sizeof *write + write->bytes.capacity);
    outbox->queued += write->held;
    if (uv_write(&write->request, outbox->stream, &rest, 1, written) == 0)
        return true;
    release(write);
    return false;
}

static void send_and_free(pdx_outbox *outbox, pdx_buffer *bytes) {
    /* With bytes missing, the rest of the stream would be misread. */
    outbox->broken |= bytes->failed;
    if (!outbox->broken && bytes->size > 0)
        outbox->broken = !send_bytes(outbox, bytes);
    pdx_buffer_free(bytes);
}

void pdx_outbox_flush(pdx_outbox *outbox) {
    send_and_free(outbox, &outbox->gathered);
}

void pdx_outbox_take(pdx_outbox *outbox, pdx_buffer *bytes) {
    if (bytes->size < LARGE && !bytes->failed) {
        pdx_buffer_span(&outbox->gathered, pdx_buffer_view(bytes));
        pdx_buffer_free(bytes);
    } else {
        pdx_outbox_flush(outbox);
        send_and_free(outbox, bytes);
    }
}
