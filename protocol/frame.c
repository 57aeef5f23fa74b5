#include "protocol/frame.h"

#include <inttypes.h>

#include "protocol/tag.h"

enum { ENVELOPE_HEADERS = 3 };

/* The first three headers: the message's list, its type, and the msgid where it has one. */
static inline bool take_envelope(pdx_frame *frame, pdx_tag next) {
    if (frame->seen++ == 0)
        return next.type == PDX_TAG_LIST && (next.value == 3 || next.value == 4);
    if (frame->seen == 2) {
        bool valid = next.type == PDX_TAG_NUMBER && next.value <= PDX_NOTIFICATION &&
                     frame->elements == (next.value == PDX_NOTIFICATION ? 3 : 4);
        frame->type = valid ? (pdx_message_type)next.value : PDX_REQUEST;
        return valid;
    }
    if (frame->type == PDX_NOTIFICATION)
        return true;
    frame->msgid = next.value;
    return frame->has_msgid = next.type == PDX_TAG_NUMBER;
}

static pdx_scan too_large(const char *what, uint64_t limit, const char *setting, pdx_error *error) {
    pdx_error_set(error, PDX_TOO_LARGE,
                  "the message has more than %" PRIu64 " %s; send less at once, or raise the "
                  "daemon's %s",
                  limit, what, setting);
    return PDX_SCAN_INVALID;
}

/* Where the scan stands. It is a copy of the frame's fields, so that it can live in registers. */
typedef struct place {
    uint64_t at;      /* in the bytes at hand */
    uint64_t to_come; /* elements, each of which takes a byte at least */
    size_t depth;
    uint64_t closes_at; /* the innermost list or map ends when this many are to come */
} place;

static inline pdx_scan open_list(pdx_frame *frame, place *now, uint64_t count,
                                 const pdx_frame_limits *limits, pdx_error *error) {
    frame->elements += count;
    if (frame->elements > limits->elements)
        return too_large("elements", limits->elements, "max_elements", error);
    /* Lists are closed only here, since nothing else asks for the depth. */
    while (now->depth > 0 && now->to_come < now->closes_at)
        now->closes_at = frame->outer_closes_at[--now->depth];
    if (now->depth >= pdx_min(limits->nesting, PDX_MAX_NESTING))
        return too_large("levels of nesting", limits->nesting, "max_nesting", error);
    frame->outer_closes_at[now->depth++] = now->closes_at;
    now->closes_at = now->to_come;
    now->to_come += count;
    return PDX_SCAN_WHOLE;
}

static inline pdx_scan scan(pdx_frame *frame, place *now, pdx_span bytes,
                            const pdx_frame_limits *limits, pdx_error *error) {
    const uint64_t most_bytes = limits->bytes - pdx_min(limits->bytes, frame->dropped);
    while (now->to_come > 0) {
        if (now->at >= bytes.size)
            return PDX_SCAN_PARTIAL;
        pdx_tag next = pdx_tag_read((const uint8_t *)bytes.data + now->at, bytes.size - now->at);
        if (next.type == PDX_TAG_CUT)
            return PDX_SCAN_PARTIAL;
        if (next.type == PDX_TAG_UNUSED) {
            pdx_error_set(error, PDX_BAD_ARGUMENT, "byte %" PRIu64 " is not MessagePack",
                          frame->dropped + now->at);
            return PDX_SCAN_INVALID;
        }
        if (frame->seen < ENVELOPE_HEADERS && !take_envelope(frame, next)) {
            pdx_error_set(error, PDX_BAD_ARGUMENT,
                          "this is not MessagePack-RPC; a request is [0, msgid, method, params]");
            return PDX_SCAN_INVALID;
        }
        now->at += next.size;
        now->to_come--;
        if (next.type >= PDX_TAG_LIST &&
            open_list(frame, now, next.value, limits, error) == PDX_SCAN_INVALID)
            return PDX_SCAN_INVALID;
        if (now->at + now->to_come > most_bytes)
            return too_large("bytes", limits->bytes, "max_request", error);
    }
    return now->at <= bytes.size ? PDX_SCAN_WHOLE : PDX_SCAN_PARTIAL;
}

pdx_scan pdx_frame_scan(pdx_frame *frame, pdx_span bytes, const pdx_frame_limits *limits,
                        pdx_error *error) {
    place now = {frame->size - frame->dropped, frame->seen == 0 ? 1 : frame->to_come, frame->depth,
                 frame->closes_at};
    pdx_scan result = scan(frame, &now, bytes, limits, error);
    frame->size = frame->dropped + now.at;
    frame->to_come = now.to_come;
    frame->depth = now.depth;
    frame->closes_at = now.closes_at;
    return result;
}
