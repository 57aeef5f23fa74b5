#include "server/net/write_buffer.h"

#include "index/base/memory.h"

enum { LARGE = 1 << 16, TURN_BYTES = 1 << 18, LIST_OF_FOUR = 0x94 };

typedef struct pdx_chunk {
    struct pdx_chunk *next;
    pdx_buffer bytes;
    size_t sent, held;
} pdx_chunk;

/* Where the new bytes start. */
static size_t skip_ahead(pdx_write_buffer *write_buffer) {
    size_t start = write_buffer->is_ahead;
    write_buffer->is_ahead = false;
    return start;
}

static void enqueue(pdx_write_buffer *write_buffer, pdx_buffer *bytes, size_t sent) {
    /* With bytes missing, the rest of the stream would be misread. */
    write_buffer->broken |= bytes->failed;
    if (!write_buffer->broken && sent < bytes->size) {
        pdx_chunk *chunk = pdx_allocate(1, sizeof *chunk, &(pdx_error){0});
        write_buffer->broken = !chunk;
        if (chunk) {
            *chunk = (pdx_chunk){.bytes = *bytes, .sent = sent};
            *bytes = (pdx_buffer){0};
            pdx_budget_hold(write_buffer->budget, &chunk->held,
                            sizeof *chunk + chunk->bytes.capacity);
            write_buffer->queued += chunk->held;
            *(write_buffer->first ? &write_buffer->last->next : &write_buffer->first) = chunk;
            write_buffer->last = chunk;
        }
    }
    pdx_buffer_free(bytes);
}

static void enqueue_gathered(pdx_write_buffer *write_buffer) {
    enqueue(write_buffer, &write_buffer->gathered,
            write_buffer->gathered.size > 0 ? skip_ahead(write_buffer) : 0);
}

static void dequeue(pdx_write_buffer *write_buffer) {
    pdx_chunk *chunk = write_buffer->first;
    write_buffer->first = chunk->next;
    write_buffer->queued -= chunk->held;
    pdx_budget_hold(write_buffer->budget, &chunk->held, 0);
    pdx_buffer_free(&chunk->bytes);
    pdx_free(chunk);
}

void pdx_write_buffer_take(pdx_write_buffer *write_buffer, pdx_buffer *bytes) {
    if (bytes->size < LARGE && !bytes->failed) {
        pdx_buffer_span(&write_buffer->gathered, pdx_buffer_view(bytes));
        pdx_buffer_free(bytes);
    } else {
        enqueue_gathered(write_buffer);
        enqueue(write_buffer, bytes, 0);
    }
}

/* Returns how many of the bytes from `start` on have gone. */
static size_t send_from(pdx_write_buffer *write_buffer, pdx_channel *channel,
                        const pdx_buffer *bytes, size_t start) {
    pdx_error ignored;
    size_t size = pdx_min(bytes->size - start, TURN_BYTES);
    pdx_span rest = {bytes->data + start, size};
    write_buffer->broken = !pdx_channel_write(channel, &rest, &ignored);
    return size - rest.size;
}

size_t pdx_write_buffer_flush(pdx_write_buffer *write_buffer, pdx_channel *channel) {
    size_t total = 0;
    while (write_buffer->first && !write_buffer->broken && total < TURN_BYTES) {
        pdx_chunk *chunk = write_buffer->first;
        size_t sent = send_from(write_buffer, channel, &chunk->bytes, chunk->sent);
        total += sent;
        chunk->sent += sent;
        if (chunk->sent < chunk->bytes.size)
            break;
        dequeue(write_buffer);
    }
    pdx_buffer *gathered = &write_buffer->gathered;
    size_t start = gathered->size > 0 ? skip_ahead(write_buffer) : 0;
    size_t sent = 0;
    if (!write_buffer->first && !write_buffer->broken && !gathered->failed && gathered->size > 0)
        sent = send_from(write_buffer, channel, gathered, start);
    enqueue(write_buffer, gathered, start + sent);
    return total + sent;
}

void pdx_write_buffer_probe(pdx_write_buffer *write_buffer) {
    pdx_buffer_put(&write_buffer->gathered, (char)LIST_OF_FOUR);
    enqueue_gathered(write_buffer);
    write_buffer->is_ahead = true;
}

void pdx_write_buffer_move(pdx_write_buffer *write_buffer, pdx_buffer *into) {
    enqueue_gathered(write_buffer);
    for (; write_buffer->first; dequeue(write_buffer))
        pdx_buffer_span(into, pdx_buffer_view(&write_buffer->first->bytes));
    into->failed |= write_buffer->broken;
    write_buffer->broken = false;
}

void pdx_write_buffer_clear(pdx_write_buffer *write_buffer) {
    while (write_buffer->first)
        dequeue(write_buffer);
    pdx_buffer_free(&write_buffer->gathered);
}
