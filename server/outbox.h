/* The bytes on their way to one client. Small replies gather until a flush; large ones go as they
 * are. */
#ifndef PDX_SERVER_OUTBOX_H
#define PDX_SERVER_OUTBOX_H

#include <uv.h>

#include "index/base/buffer.h"
#include "server/budget.h"

typedef struct pdx_outbox {
    uv_stream_t *stream;
    pdx_budget *budget;
    /* Called when a write that had to wait has ended, well or not. */
    void (*on_written)(struct pdx_outbox *outbox);
    pdx_buffer gathered; /* append to it directly */
    size_t queued;       /* the memory of writes that libuv holds */
    bool broken;         /* nothing more can be sent */
} pdx_outbox;

/* Sends the bytes after all earlier ones, and leaves `bytes` empty. */
void pdx_outbox_take(pdx_outbox *outbox, pdx_buffer *bytes);

void pdx_outbox_flush(pdx_outbox *outbox);

static inline size_t pdx_outbox_unsent(const pdx_outbox *outbox) {
    return outbox->gathered.size + outbox->queued;
}

#endif
