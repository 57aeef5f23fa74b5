/* The bytes of an input file, decompressed if its content is gzip, bzip2, xz or zstd. */
#ifndef PDX_FORMATS_IO_DECOMPRESS_H
#define PDX_FORMATS_IO_DECOMPRESS_H

#include "index/base/error.h"
#include "index/base/text.h"

typedef struct pdx_source pdx_source;

/* "-" is standard input. Messages give the cause; the caller adds the place. */
pdx_source *pdx_source_open(const char *path, pdx_error *error);
/* The same without decompression. */
pdx_source *pdx_source_open_raw(const char *path, pdx_error *error);

/* Bytes in memory, which must outlive the source. */
pdx_source *pdx_source_of_bytes(pdx_span bytes, pdx_error *error);

void pdx_source_close(pdx_source *source);

/* Reads at least one byte, or none at the end. A compressed stream that ends early is an error. */
bool pdx_source_read(pdx_source *source, char *bytes, size_t room, size_t *size, pdx_error *error);

enum { PDX_PEEKED_BYTES = 16 };

/* Before the first read: the first PDX_PEEKED_BYTES, or all if there are fewer. They stay unread.
 */
bool pdx_source_peek(pdx_source *source, pdx_span *start, pdx_error *error);

/* How much of the file has been read, and its size (0 for a pipe). */
void pdx_source_position(const pdx_source *source, uint64_t *done, uint64_t *total);

/* What messages call the file. */
static inline const char *pdx_source_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

#endif
