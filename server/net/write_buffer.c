#include "server/net/write_buffer.h"

#include "index/base/memory.h"

enum { LARGE = 1 << 16, TURN_BYTES = 1 << 18, LIST_OF_FOUR = 0x94 };

typedef struct pdx_chunk {
    struct pdx_chunk *next;
    pdx_buffer bytes;
    size_t sent, held;
} pdx_chunk;

/* Where the new bytes start. */
static size_t skip_ahead(pdx_outbox *outbox) {
    size_t start = outbox->is_ahead;
    outbox->is_ahead = false;
    return start;
}

static void enqueue(pdx_outbox *outbox, pdx_buffer *bytes, size_t sent) {
    /* With bytes missing, the rest of the stream would be misread. */
    outbox->broken |= bytes->failed;
    if (!outbox->broken && sent < bytes->size) {
        pdx_chunk *chunk = pdx_allocate(1, sizeof *chunk, &(pdx_error){0});
        outbox->broken = !chunk;
        if (chunk) {
            *chunk = (pdx_chunk){.bytes = *bytes, .sent = sent};
            *bytes = (pdx_buffer){0};
            pdx_budget_hold(outbox->budget, &chunk->held, sizeof *chunk + chunk->bytes.capacity);
            outbox->queued += chunk->held;
            *(outbox->first ? &outbox->last->next : &outbox->first) = chunk;
            outbox->last = chunk;
        }
    }
    pdx_buffer_free(bytes);
}

static void enqueue_gathered(pdx_outbox *outbox) {
    enqueue(outbox, &outbox->gathered, outbox->gathered.size > 0 ? skip_ahead(outbox) : 0);
}

static void dequeue(pdx_outbox *outbox) {
    pdx_chunk *chunk = outbox->first;
    outbox->first = chunk->next;
    outbox->queued -= chunk->held;
    pdx_budget_hold(outbox->budget, &chunk->held, 0);
    pdx_buffer_free(&chunk->bytes);
    pdx_free(chunk);
}

void pdx_outbox_take(pdx_outbox *outbox, pdx_buffer *bytes) {
    if (bytes->size < LARGE && !bytes->failed) {
        pdx_buffer_span(&outbox->gathered, pdx_buffer_view(bytes));
        pdx_buffer_free(bytes);
    } else {
        enqueue_gathered(outbox);
        enqueue(outbox, bytes, 0);
    }
}

/* Returns how many of the bytes from `start` on have gone. */
static size_t send_from(pdx_outbox *outbox, pdx_channel *channel, const pdx_buffer *bytes,
                        size_t start) {
    pdx_error ignored;
    size_t size = pdx_min(bytes->size - start, TURN_BYTES);
    pdx_span rest = {bytes->data + start, size};
    outbox->broken = !pdx_channel_write(channel, &rest, &ignored);
    return size - rest.size;
}

size_t pdx_outbox_flush(pdx_outbox *outbox, pdx_channel *channel) {
    size_t total = 0;
    while (outbox->first && !outbox->broken && total < TURN_BYTES) {
        pdx_chunk *chunk = outbox->first;
        size_t sent = send_from(outbox, channel, &chunk->bytes, chunk->sent);
        total += sent;
        chunk->sent += sent;
        if (chunk->sent < chunk->bytes.size)
            break;
        dequeue(outbox);
    }
    pdx_buffer *gathered = &outbox->gathered;
    size_t start = gathered->size > 0 ? skip_ahead(outbox) : 0;
    size_t sent = 0;
    if (!outbox->first && !outbox->broken && !gathered->failed && gathered->size > 0)
        sent = send_from(outbox, channel, gathered, start);
    enqueue(outbox, gathered, start + sent);
    return total + sent;
}

void pdx_outbox_probe(pdx_outbox *outbox) {
    pdx_buffer_put(&outbox->gathered, (char)LIST_OF_FOUR);
    enqueue_gathered(outbox);
    outbox->is_ahead = true;
}

void pdx_outbox_move(pdx_outbox *outbox, pdx_buffer *into) {
    enqueue_gathered(outbox);
    for (; outbox->first; dequeue(outbox))
        pdx_buffer_span(into, pdx_buffer_view(&outbox->first->bytes));
    into->failed |= outbox->broken;
    outbox->broken = false;
}

void pdx_outbox_clear(pdx_outbox *outbox) {
    while (outbox->first)
        dequeue(outbox);
    pdx_buffer_free(&outbox->gathered);
}
