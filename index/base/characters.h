/* Text as a row of character codes. */
#ifndef PDX_BASE_CHARACTERS_H
#define PDX_BASE_CHARACTERS_H

#include "index/base/buffer.h"

enum { PDX_LAST_CHARACTER = 0x10ffff };

/*
 * Takes the first character off a text that is not empty. Every code has a spelling: a surrogate is
 * its three bytes by the rule of UTF-8. A byte that starts no character stands for its own value.
 */
static inline uint32_t pdx_take_character(pdx_span *text) {
    const unsigned char *bytes = (const unsigned char *)text->data;
    size_t size = 1;
    if (bytes[0] >= 0x80) {
        bool is_surrogate = text->size >= 3 && bytes[0] == 0xed && (bytes[1] & 0xe0) == 0xa0 &&
                            (bytes[2] & 0xc0) == 0x80;
        size = is_surrogate ? 3 : pdx_max(pdx_utf8_size(*text), 1);
    }
    uint32_t code = size == 1 ? bytes[0] : bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++)
        code = code << 6 | (bytes[i] & 0x3fU);
    *text = pdx_span_skip(*text, size);
    return code;
}

static inline void pdx_put_character(pdx_buffer *out, uint32_t code) {
    static const uint8_t marks[] = {0, 0xc0, 0xe0, 0xf0};
    size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    pdx_buffer_put(out, (char)(marks[more] | code >> (6 * more)));
    while (more-- > 0)
        pdx_buffer_put(out, (char)(0x80 | (code >> (6 * more) & 0x3f)));
}

#endif
