/*
 * Text as people save it, turned into what the readers expect: a byte-order mark is dropped,
 * UTF-16 and UTF-32 become UTF-8, and CRLF and CR become LF. Other bytes pass unchanged.
 */
#ifndef PDX_FORMATS_IO_TEXT_DECODER_H
#define PDX_FORMATS_IO_TEXT_DECODER_H

#include <iconv.h>

#include "index/base/buffer.h"
#include "index/formats/io/decompress.h"

/* Above any chromosome on one line that an index can hold. */
#define PDX_MAX_LINE (UINT64_C(4) << 30)

#define PDX_NUL_MESSAGE                                                                            \
    "the line holds NUL bytes, so this is not a text file, or it mixes encodings"

typedef struct pdx_decoder {
    pdx_source *source;
    const char *encoding; /* NULL where nothing is converted */
    iconv_t converter;
    pdx_buffer raw; /* read and not yet passed on */
    bool started, after_cr;
    bool may_hold_nul; /* so zero bytes show UTF-16 only in the first two characters */
} pdx_decoder;

/* Takes over the source, or the NULL of its failure. Call pdx_decoder_close in either case. */
bool pdx_decoder_open(pdx_decoder *decoder, pdx_source *source);
void pdx_decoder_close(pdx_decoder *decoder);

/* Appends more text to `text`, with a NUL after it, and sets `ended` once there is no more. */
bool pdx_decoder_read(pdx_decoder *decoder, pdx_buffer *text, bool *ended, pdx_error *error);

/* Puts a NUL after the text, without counting it. False if the buffer has ever lacked memory. */
bool pdx_terminate(pdx_buffer *text, pdx_error *error);

/* PDX_BAD_INPUT for a line of more than `longest` bytes. Returns false. */
bool pdx_fail_long_line(uint64_t longest, pdx_error *error);

/* If memory ran out in a long line, of which `size` bytes were read, has the message say so. */
void pdx_blame_long_line(size_t size, pdx_error *error);

#endif
