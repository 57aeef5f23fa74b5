/* The bytes that have come from one client, as messages. */
#ifndef PDX_SERVER_NET_READ_BUFFER_H
#define PDX_SERVER_NET_READ_BUFFER_H

#include "protocol/channel.h"
#include "server/exec/memory_budget.h"
#include "server/net/message.h"

/* All zeros but for the budget is an empty one. */
typedef struct pdx_read_buffer {
    pdx_budget *budget;
    pdx_buffer bytes;
    size_t used, held;
    pdx_frame frame;  /* of the next message */
    bool over_budget; /* so a large message that is not whole yet is thrown away as it comes */
} pdx_read_buffer;

/* Reads once, and with `sparingly` only a little. `size` gets the number of new bytes. */
bool pdx_read_buffer_fill(pdx_read_buffer *read_buffer, pdx_channel *channel, bool sparingly,
                          size_t *size, pdx_error *error);

/* After PDX_SCAN_WHOLE, the message is at pdx_read_buffer_rest. */
pdx_scan pdx_read_buffer_scan(pdx_read_buffer *read_buffer, const pdx_frame_limits *limits,
                              pdx_error *error);

static inline pdx_span pdx_read_buffer_rest(const pdx_read_buffer *read_buffer) {
    return pdx_span_skip(pdx_buffer_view(&read_buffer->bytes), read_buffer->used);
}

/* Moves past whole messages of that many bytes. */
static inline void pdx_read_buffer_pass(pdx_read_buffer *read_buffer, size_t size) {
    read_buffer->used += size;
    pdx_frame_reset(&read_buffer->frame);
}

/* After PDX_SCAN_WHOLE. It is valid until pdx_read_buffer_next, which frees what is left of it. */
pdx_message pdx_read_buffer_message(pdx_read_buffer *read_buffer);
void pdx_read_buffer_next(pdx_read_buffer *read_buffer, pdx_message *message);

/* Whether any of the next message has come. */
static inline bool pdx_read_buffer_has_begun(const pdx_read_buffer *read_buffer) {
    return read_buffer->used < read_buffer->bytes.size || read_buffer->frame.dropped > 0;
}

/* At the end of a turn: gives back spare memory, and counts the rest in the budget. */
void pdx_read_buffer_settle(pdx_read_buffer *read_buffer);

void pdx_read_buffer_clear(pdx_read_buffer *read_buffer);

#endif
