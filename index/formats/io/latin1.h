/* Bytes that are not UTF-8, read as Windows-1252, which includes Latin-1. */
#ifndef PDX_FORMATS_IO_LATIN1_H
#define PDX_FORMATS_IO_LATIN1_H

#include "index/base/buffer.h"

#define PDX_LATIN1_NOTE                                                                            \
    "bytes that are not UTF-8 are read as Latin-1 (Windows-1252), here and below"

/* How many bytes at its start are UTF-8. */
size_t pdx_utf8_prefix(pdx_span text);

static inline bool pdx_is_utf8(pdx_span text) {
    return pdx_utf8_prefix(text) == text.size;
}

/* Appends the text as UTF-8. What already is stays, since joined files may mix the two. */
void pdx_put_as_utf8(pdx_buffer *out, pdx_span text);

#endif
