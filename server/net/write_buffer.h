/* The responses on their way to one client. Small ones gather; large ones are queued as they are.
 */
#ifndef PDX_SERVER_NET_WRITE_BUFFER_H
#define PDX_SERVER_NET_WRITE_BUFFER_H

#include "protocol/channel.h"
#include "server/exec/memory_budget.h"

/* All zeros but for the budget is an empty one. */
typedef struct pdx_write_buffer {
    pdx_budget *budget;
    pdx_buffer gathered; /* append to it directly */
    struct pdx_chunk *first, *last;
    size_t queued; /* the memory of the chunks */
    bool is_ahead; /* the first byte of the next response has gone already */
    bool broken;   /* nothing more can be sent */
} pdx_write_buffer;

/* Puts the bytes after all earlier ones, and leaves `bytes` empty. */
void pdx_write_buffer_take(pdx_write_buffer *write_buffer, pdx_buffer *bytes);

/* Sends what the channel takes in one turn, and returns how many bytes that was. */
size_t pdx_write_buffer_flush(pdx_write_buffer *write_buffer, pdx_channel *channel);

/*
 * For an empty buffer: has the next flush send the byte that every response starts with, ahead of
 * the response. A client that has closed answers with a reset, and one that half-closed waits on.
 */
void pdx_write_buffer_probe(pdx_write_buffer *write_buffer);

/* Moves all that waits to the end of `into`, in place of sending it. */
void pdx_write_buffer_move(pdx_write_buffer *write_buffer, pdx_buffer *into);

void pdx_write_buffer_clear(pdx_write_buffer *write_buffer);

static inline size_t pdx_write_buffer_unsent(const pdx_write_buffer *write_buffer) {
    return write_buffer->gathered.size + write_buffer->queued;
}

#endif
