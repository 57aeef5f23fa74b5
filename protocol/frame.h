/*
 * Finds where a message ends in a byte stream, without allocating. msgpack-c reserves memory for
 * whatever a header announces, so no byte reaches it before this has checked the limits. It looks
 * at each header once, however the bytes arrive.
 */
#ifndef PDX_PROTOCOL_FRAME_H
#define PDX_PROTOCOL_FRAME_H

#include "index/base/error.h"
#include "index/base/text.h"

enum { PDX_MAX_NESTING = 32 }; /* msgpack-c goes no deeper */

typedef struct pdx_frame_limits {
    uint64_t bytes, elements, nesting;
} pdx_frame_limits;

typedef enum pdx_message_type { PDX_REQUEST, PDX_RESPONSE, PDX_NOTIFICATION } pdx_message_type;

/* All zeros at the start. */
typedef struct pdx_frame {
    uint64_t size;     /* so far; it may be ahead of the bytes at hand */
    uint64_t elements; /* announced so far */
    pdx_message_type type;
    bool has_msgid;
    uint64_t msgid;

    uint64_t dropped; /* bytes at its start that the caller no longer has */
    uint64_t seen;    /* headers of the envelope */
    uint64_t to_come, closes_at;
    size_t depth;
    uint64_t outer_closes_at[PDX_MAX_NESTING];
} pdx_frame;

/* Readies it for the next message. */
static inline void pdx_frame_reset(pdx_frame *frame) {
    memset(frame, 0, offsetof(pdx_frame, outer_closes_at));
}

typedef enum pdx_scan { PDX_SCAN_PARTIAL, PDX_SCAN_WHOLE, PDX_SCAN_INVALID } pdx_scan;

/* `bytes` starts at the message's first byte on every call, unless some were dropped. */
pdx_scan pdx_frame_scan(pdx_frame *frame, pdx_span bytes, const pdx_frame_limits *limits,
                        pdx_error *error);

/* After PDX_SCAN_PARTIAL on `size` bytes: how many of them the next call must do without. */
static inline size_t pdx_frame_drop(pdx_frame *frame, size_t size) {
    size = pdx_min(size, frame->size - frame->dropped);
    frame->dropped += size;
    return size;
}

#endif
