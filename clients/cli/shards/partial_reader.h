/* Reads a partial result a line at a time, and checks its order. */
#ifndef PDX_CLI_SHARDS_PARTIAL_READER_H
#define PDX_CLI_SHARDS_PARTIAL_READER_H

#include "clients/cli/shards/partial.h"

/* The `read` after the last line. */
#define PARTIAL_ENDED UINT64_MAX

typedef struct partial_line {
    uint64_t read, start, end, rows;
    pdx_span text; /* valid until the next line; NULL before the first */
} partial_line;

typedef struct partial_reader {
    pdx_lines lines;
    uint64_t header[PARTIAL_FIELDS];
    partial_line line;
    uint64_t reads, hash; /* once it has ended */
} partial_reader;

/*
 * `reader` is zeros. It then stands at its first line. Close `lines` whether this succeeds or not.
 */
bool partial_open(partial_reader *reader, const char *path, pdx_error *error);

bool partial_advance(partial_reader *reader, pdx_error *error);

#endif
