/* Text as other programs save it. Nothing here needs cmocka. */
#ifndef PDX_TESTS_SUPPORT_ENCODINGS_H
#define PDX_TESTS_SUPPORT_ENCODINGS_H

#include "index/base/buffer.h"

typedef enum packing { AS_IT_IS, AS_GZIP, AS_BZIP2, AS_XZ, AS_ZSTD, AS_UTF16, PACKINGS } packing;

/* Appends it. For UTF-16, each byte is a character. */
void append_packed(pdx_buffer *out, pdx_span text, packing how);

#endif
