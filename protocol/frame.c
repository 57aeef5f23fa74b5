#include "protocol/frame.h"

#include <inttypes.h>

typedef enum token_type { OTHER, NUMBER, BYTES, LIST, MAP, UNUSED } token_type;

/* What the first byte of an element says. */
typedef struct token_format {
    uint8_t type;
    uint8_t field; /* bytes of the big-endian value or length that follows */
    uint8_t rest;  /* further bytes of fixed size */
} token_format;

/* For the first bytes 0xc0 to 0xdf. */
static const token_format formats[] = {
    {OTHER, 0, 0},  {UNUSED, 0, 0}, {OTHER, 0, 0},  {OTHER, 0, 0},  /* nil, -, false, true */
    {BYTES, 1, 0},  {BYTES, 2, 0},  {BYTES, 4, 0},                  /* bin */
    {BYTES, 1, 1},  {BYTES, 2, 1},  {BYTES, 4, 1},                  /* ext */
    {OTHER, 0, 4},  {OTHER, 0, 8},                                  /* float */
    {NUMBER, 1, 0}, {NUMBER, 2, 0}, {NUMBER, 4, 0}, {NUMBER, 8, 0}, /* uint */
    {NUMBER, 1, 0}, {NUMBER, 2, 0}, {NUMBER, 4, 0}, {NUMBER, 8, 0}, /* int */
    {OTHER, 0, 2},  {OTHER, 0, 3},  {OTHER, 0, 5},  {OTHER, 0, 9},  /* fixext 1 to 8 */
    {OTHER, 0, 17},                                                 /* fixext 16 */
    {BYTES, 1, 0},  {BYTES, 2, 0},  {BYTES, 4, 0},                  /* str */
    {LIST, 2, 0},   {LIST, 4, 0},   {MAP, 2, 0},    {MAP, 4, 0},
};

typedef struct token {
    token_type type; /* NUMBER is an integer that is not negative */
    uint64_t value;  /* or the length */
    uint64_t size;   /* without the elements of a list or map */
} token;

/* False if the header is not all there yet. */
static inline bool read_token(const uint8_t *bytes, size_t available, token *out) {
    uint8_t first = bytes[0];
    if (first < 0x80) {
        *out = (token){NUMBER, first, 1};
    } else if (first < 0xa0) {
        *out = (token){first < 0x90 ? MAP : LIST, first & 15U, 1};
    } else if (first < 0xc0) {
        *out = (token){BYTES, first & 31U, 1 + (first & 31U)};
    } else if (first >= 0xe0) {
        *out = (token){OTHER, 0, 1};
    } else {
        token_format format = formats[first - 0xc0];
        if (available <= format.field)
            return false;
        *out = (token){format.type, 0, 1U + format.field + format.rest};
        for (size_t i = 1; i <= format.field; i++)
            out->value = out->value << 8 | bytes[i];
        if (format.type == BYTES)
            out->size += out->value;
        if (first >= 0xd0 && first <= 0xd3 && bytes[1] >= 0x80)
            out->type = OTHER;
    }
    return true;
}

/* The first three headers: the message's list, its type, and the msgid where it has one. */
static bool check_envelope(pdx_frame *frame, token next, pdx_error *error) {
    bool valid = true;
    if (frame->seen == 0) {
        valid = next.type == LIST && (next.value == 3 || next.value == 4);
    } else if (frame->seen == 1) {
        valid = next.type == NUMBER && next.value <= PDX_NOTIFICATION &&
                frame->left[0] == (next.value == PDX_NOTIFICATION ? 3 : 4);
        frame->type = valid ? (pdx_message_type)next.value : PDX_REQUEST;
    } else if (frame->type != PDX_NOTIFICATION) {
        valid = frame->has_msgid = next.type == NUMBER;
        frame->msgid = next.value;
    }
    return valid ||
           pdx_fail(error, PDX_BAD_ARGUMENT,
                    "this is not MessagePack-RPC; a request is [0, msgid, method, params]");
}

static bool too_large(const char *what, uint64_t limit, const char *setting, pdx_error *error) {
    return pdx_fail(error, PDX_TOO_LARGE,
                    "the message has more than %" PRIu64 " %s; send less at once, or raise the "
                    "daemon's %s",
                    limit, what, setting);
}

static inline bool take_token(pdx_frame *frame, token next, const pdx_frame_limits *limits,
                              pdx_error *error) {
    if (next.type == UNUSED)
        return pdx_fail(error, PDX_BAD_ARGUMENT, "byte %" PRIu64 " is not MessagePack",
                        frame->size);
    if (frame->seen < 3 && !check_envelope(frame, next, error))
        return false;
    frame->seen++;
    frame->size += next.size;
    if (frame->depth > 0)
        frame->left[frame->depth - 1]--;
    if (next.type == LIST || next.type == MAP) {
        uint64_t count = next.type == MAP ? 2 * next.value : next.value;
        frame->elements += count;
        if (frame->elements > limits->elements)
            return too_large("elements", limits->elements, "max_elements", error);
        if (frame->depth >= pdx_min(limits->nesting, PDX_MAX_NESTING))
            return too_large("levels of nesting", limits->nesting, "max_nesting", error);
        frame->left[frame->depth++] = count;
    }
    while (frame->depth > 0 && frame->left[frame->depth - 1] == 0)
        frame->depth--;
    /* Each element that is still to come takes a byte at least. */
    uint64_t to_come = frame->elements + 1 - frame->seen;
    return frame->size + to_come <= limits->bytes ||
           too_large("bytes", limits->bytes, "max_request", error);
}

/* The size of an element that its first byte gives, or 0 for a list, a map or a length field. */
static const uint8_t plain_sizes[256] = {
    [0x00 ... 0x7f] = 1, [0xc0] = 1, [0xc2] = 1, [0xc3] = 1,          [0xcc] = 2,
    [0xcd] = 3,          [0xce] = 5, [0xcf] = 9, [0xe0 ... 0xff] = 1,
};

static inline size_t plain_size(uint8_t first) {
    return plain_sizes[first] + (size_t)((first & 0xe0) == 0xa0) * (1 + (first & 31U));
}

/*
 * Nearly all of a large message is numbers, short texts, and short lists of those. This passes such
 * elements of the innermost list, but for its last, for as long as no limit can be near.
 */
static void skip_plain(pdx_frame *frame, pdx_span bytes, const pdx_frame_limits *limits) {
    enum { SHORT_LIST = 0x90, MOST_ITEMS = 15, MOST_BYTES = 1 + 32 * MOST_ITEMS };
    const uint8_t *data = (const uint8_t *)bytes.data;
    uint64_t to_come = frame->elements + 1 - frame->seen;
    size_t end =
        pdx_min(bytes.size, limits->bytes - pdx_min(limits->bytes, frame->dropped + to_come));
    size_t at = frame->size - frame->dropped;
    uint64_t left = frame->left[frame->depth - 1];
    uint64_t inner = 0;
    uint64_t room = frame->depth < pdx_min(limits->nesting, PDX_MAX_NESTING)
                        ? limits->elements - frame->elements
                        : 0;
    for (; left > 1 && at + MOST_BYTES <= end; left--) {
        size_t size = plain_size(data[at]);
        size_t items = 0;
        if ((data[at] & 0xf0) == SHORT_LIST && inner + MOST_ITEMS <= room) {
            items = data[at] & MOST_ITEMS;
            size = 1;
            for (size_t i = 0; i < items && size > 0; i++) {
                size_t item = plain_size(data[at + size]);
                size = item > 0 ? size + item : 0;
            }
        }
        if (size == 0)
            break;
        at += size;
        inner += items;
    }
    frame->seen += frame->left[frame->depth - 1] - left + inner;
    frame->elements += inner;
    frame->left[frame->depth - 1] = left;
    frame->size = at + frame->dropped;
}

pdx_scan pdx_frame_scan(pdx_frame *frame, pdx_span bytes, const pdx_frame_limits *limits,
                        pdx_error *error) {
    enum { MANY = 8 };
    while (frame->seen == 0 || frame->depth > 0) {
        token next;
        if (frame->depth > 1 && frame->seen > 3 && frame->left[frame->depth - 1] > MANY)
            skip_plain(frame, bytes, limits);
        size_t at = frame->size - frame->dropped;
        if (at >= bytes.size ||
            !read_token((const uint8_t *)bytes.data + at, bytes.size - at, &next))
            return PDX_SCAN_PARTIAL;
        if (!take_token(frame, next, limits, error))
            return PDX_SCAN_INVALID;
    }
    return frame->size - frame->dropped <= bytes.size ? PDX_SCAN_WHOLE : PDX_SCAN_PARTIAL;
}
