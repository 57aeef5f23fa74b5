#include "tests/support/encodings.h"

#include <bzlib.h>
#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>
#include <zstd.h>

static size_t gzip(pdx_span text, uint8_t *out, size_t room) {
    enum { WITH_GZIP_HEADER = 16 + MAX_WBITS, MEMORY_LEVEL = 8 };
    z_stream stream = {.next_in = (Bytef *)text.data, .avail_in = (uInt)text.size};
    stream.next_out = out;
    stream.avail_out = (uInt)room;
    if (deflateInit2(&stream, 1, Z_DEFLATED, WITH_GZIP_HEADER, MEMORY_LEVEL, 0) != Z_OK ||
        deflate(&stream, Z_FINISH) != Z_STREAM_END)
        abort();
    deflateEnd(&stream);
    return stream.total_out;
}

void append_packed(pdx_buffer *out, pdx_span text, packing how) {
    size_t room = 2 * text.size + 1024;
    if (!pdx_buffer_reserve(out, room))
        abort();
    uint8_t *end = (uint8_t *)out->data + out->size;
    if (how == AS_GZIP) {
        out->size += gzip(text, end, room);
    } else if (how == AS_BZIP2) {
        unsigned size = (unsigned)room;
        if (BZ2_bzBuffToBuffCompress((char *)end, &size, (char *)(text.size > 0 ? text.data : ""),
                                     (unsigned)text.size, 1, 0, 0) != BZ_OK)
            abort();
        out->size += size;
    } else if (how == AS_XZ) {
        if (lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, NULL, (const uint8_t *)text.data,
                                    text.size, (uint8_t *)out->data, &out->size,
                                    out->capacity) != LZMA_OK)
            abort();
    } else if (how == AS_ZSTD) {
        out->size += ZSTD_compress(end, room, text.data, text.size, 1);
    } else if (how == AS_UTF16) {
        pdx_buffer_text(out, "\xff\xfe");
        for (size_t i = 0; i < text.size; i++)
            pdx_buffer_append(out, (const char[]){text.data[i], 0}, 2);
    } else {
        pdx_buffer_span(out, text);
    }
}
