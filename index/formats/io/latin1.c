#include "index/formats/io/latin1.h"

#include "index/base/characters.h"

size_t pdx_utf8_prefix(pdx_span text) {
    size_t at = 0;
    for (size_t size = 1; at < text.size && size > 0; at += size)
        size = (unsigned char)text.data[at] < 0x80 ? 1 : pdx_utf8_size(pdx_span_skip(text, at));
    return at;
}

static uint32_t character_of(unsigned char stray) {
    /* From 0x80 on. The five bytes that Windows leaves out are as in Latin-1. */
    static const uint16_t windows[] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    return stray - 0x80U < PDX_COUNT(windows) ? windows[stray - 0x80] : stray;
}

void pdx_put_as_utf8(pdx_buffer *out, pdx_span text) {
    for (;;) {
        size_t valid = pdx_utf8_prefix(text);
        pdx_buffer_append(out, text.data, valid);
        if (valid == text.size)
            return;
        pdx_put_character(out, character_of((unsigned char)text.data[valid]));
        text = pdx_span_skip(text, valid + 1);
    }
}
