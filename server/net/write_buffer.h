/* The responses on their way to one client. Small ones gather; large ones are queued as they are.
 */
#ifndef PDX_SERVER_NET_WRITE_BUFFER_H
#define PDX_SERVER_NET_WRITE_BUFFER_H

#include "protocol/channel.h"
#include "server/exec/memory_budget.h"

/* All zeros but for the budget is an empty one. */
typedef struct pdx_outbox {
    pdx_budget *budget;
    pdx_buffer gathered; /* append to it directly */
    struct pdx_chunk *first, *last;
    size_t queued; /* the memory of the chunks */
    bool is_ahead; /* the first byte of the next response has gone already */
    bool broken;   /* nothing more can be sent */
} pdx_outbox;

/* Puts the bytes after all earlier ones, and leaves `bytes` empty. */
void pdx_outbox_take(pdx_outbox *outbox, pdx_buffer *bytes);

/* Sends what the channel takes in one turn, and returns how many bytes that was. */
size_t pdx_outbox_flush(pdx_outbox *outbox, pdx_channel *channel);

/*
 * For an empty outbox: has the next flush send the byte that every response starts with, ahead of
 * the response. A client that has closed answers with a reset, and one that half-closed waits on.
 */
void pdx_outbox_probe(pdx_outbox *outbox);

/* Moves all that waits to the end of `into`, in place of sending it. */
void pdx_outbox_move(pdx_outbox *outbox, pdx_buffer *into);

void pdx_outbox_clear(pdx_outbox *outbox);

static inline size_t pdx_outbox_unsent(const pdx_outbox *outbox) {
    return outbox->gathered.size + outbox->queued;
}

#endif
