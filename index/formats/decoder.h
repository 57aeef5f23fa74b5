/*
 * Text as people save it, turned into what the readers expect: a byte-order mark is dropped,
 * UTF-16 and UTF-32 become UTF-8, and CRLF and CR become LF. Other bytes pass unchanged.
 */
#ifndef PDX_FORMATS_DECODER_H
#define PDX_FORMATS_DECODER_H

#include <iconv.h>

#include "index/base/buffer.h"
#include "index/formats/source.h"

typedef struct pdx_decoder {
    pdx_source *source;
    const char *encoding; /* NULL where nothing is converted */
    iconv_t converter;
    pdx_buffer raw; /* read and not yet passed on */
    bool after_cr;
} pdx_decoder;

/* Takes over the source, or the NULL of its failure. Call pdx_decoder_close in either case. */
bool pdx_decoder_open(pdx_decoder *decoder, pdx_source *source, pdx_error *error);
void pdx_decoder_close(pdx_decoder *decoder);

/* Appends more text to `text`, and sets `ended` once there is no more. */
bool pdx_decoder_read(pdx_decoder *decoder, pdx_buffer *text, bool *ended, pdx_error *error);

#endif
