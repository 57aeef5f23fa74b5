/* A tag is the header of one MessagePack element. It is read in place. */
#ifndef PDX_PROTOCOL_TAG_H
#define PDX_PROTOCOL_TAG_H

#include <endian.h>

#include "index/base/text.h"

typedef enum pdx_tag_type {
    PDX_TAG_NUMBER, /* an integer that is not negative */
    PDX_TAG_TEXT,   /* str */
    PDX_TAG_FLAG,
    PDX_TAG_NIL,
    PDX_TAG_OTHER,
    PDX_TAG_LIST,
    PDX_TAG_MAP,
    PDX_TAG_UNUSED,
    PDX_TAG_CUT, /* the header is not all there */
} pdx_tag_type;

typedef struct pdx_tag {
    pdx_tag_type type;
    uint64_t value; /* of a number or flag; a text's bytes; a list's or map's elements, keys too */
    uint64_t size;  /* in bytes, without those elements. It may reach past the bytes at hand */
} pdx_tag;

/* For any header that starts with 0xc0 to 0xdf. */
pdx_tag pdx_tag_read_wide(const uint8_t *bytes, size_t available);

/*
 * `available` is at least 1. The common headers have a branch each, since a batch repeats its
 * shape: the processor then runs ahead to the next element, and need not wait for this one's size.
 */
static inline pdx_tag pdx_tag_read(const uint8_t *bytes, size_t available) {
    uint8_t first = bytes[0];
    if (first < 0x80)
        return (pdx_tag){PDX_TAG_NUMBER, first, 1};
    if (first < 0xc0) {
        if (first >= 0xa0)
            return (pdx_tag){PDX_TAG_TEXT, first & 31U, 1 + (first & 31U)};
        return first >= 0x90 ? (pdx_tag){PDX_TAG_LIST, first & 15U, 1}
                             : (pdx_tag){PDX_TAG_MAP, (first & 15U) * UINT64_C(2), 1};
    }
    if ((first | 1) == 0xc3)
        return (pdx_tag){PDX_TAG_FLAG, first & 1U, 1};
    if (first >= 0xcc && first <= 0xce && available > sizeof(uint32_t)) {
        uint32_t field;
        memcpy(&field, bytes + 1, sizeof field);
        if (first == 0xce)
            return (pdx_tag){PDX_TAG_NUMBER, be32toh(field), 5};
        return first == 0xcd ? (pdx_tag){PDX_TAG_NUMBER, be32toh(field) >> 16, 3}
                             : (pdx_tag){PDX_TAG_NUMBER, bytes[1], 2};
    }
    if (first == 0xc0)
        return (pdx_tag){PDX_TAG_NIL, 0, 1};
    if (first >= 0xe0)
        return (pdx_tag){PDX_TAG_OTHER, 0, 1};
    /* Through a copy, so that the tag of the common cases can stay in registers. */
    pdx_tag wide = pdx_tag_read_wide(bytes, available);
    return (pdx_tag){wide.type, wide.value, wide.size};
}

/* The size of the element at the start of `bytes`, with all in it. 0 if it is not whole or valid.
 */
static inline size_t pdx_element_size(pdx_span bytes) {
    size_t at = 0;
    for (uint64_t to_come = 1; to_come > 0; to_come--) {
        if (at >= bytes.size)
            return 0;
        pdx_tag next = pdx_tag_read((const uint8_t *)bytes.data + at, bytes.size - at);
        if (next.type >= PDX_TAG_UNUSED)
            return 0;
        at += next.size;
        to_come += next.type >= PDX_TAG_LIST ? next.value : 0;
    }
    return at <= bytes.size ? at : 0;
}

#endif
