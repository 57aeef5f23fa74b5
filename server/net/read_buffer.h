/* The bytes that have come from one client, as messages. */
#ifndef PDX_SERVER_NET_READ_BUFFER_H
#define PDX_SERVER_NET_READ_BUFFER_H

#include "protocol/channel.h"
#include "server/exec/memory_budget.h"
#include "server/net/message.h"

/* All zeros but for the budget is an empty one. */
typedef struct pdx_inbox {
    pdx_budget *budget;
    pdx_buffer bytes;
    size_t used, held;
    pdx_frame frame;  /* of the next message */
    bool over_budget; /* so a large message that is not whole yet is thrown away as it comes */
} pdx_inbox;

/* Reads once, and with `sparingly` only a little. `size` gets the number of new bytes. */
bool pdx_inbox_fill(pdx_inbox *inbox, pdx_channel *channel, bool sparingly, size_t *size,
                    pdx_error *error);

/* After PDX_SCAN_WHOLE, the message is at pdx_inbox_rest. */
pdx_scan pdx_inbox_scan(pdx_inbox *inbox, const pdx_frame_limits *limits, pdx_error *error);

static inline pdx_span pdx_inbox_rest(const pdx_inbox *inbox) {
    return pdx_span_skip(pdx_buffer_view(&inbox->bytes), inbox->used);
}

/* Moves past whole messages of that many bytes. */
static inline void pdx_inbox_pass(pdx_inbox *inbox, size_t size) {
    inbox->used += size;
    pdx_frame_reset(&inbox->frame);
}

/* After PDX_SCAN_WHOLE. It is valid until pdx_inbox_next, which frees what is left of it. */
pdx_message pdx_inbox_message(pdx_inbox *inbox);
void pdx_inbox_next(pdx_inbox *inbox, pdx_message *message);

/* Whether any of the next message has come. */
static inline bool pdx_inbox_has_begun(const pdx_inbox *inbox) {
    return inbox->used < inbox->bytes.size || inbox->frame.dropped > 0;
}

/* At the end of a turn: gives back spare memory, and counts the rest in the budget. */
void pdx_inbox_settle(pdx_inbox *inbox);

void pdx_inbox_clear(pdx_inbox *inbox);

#endif
