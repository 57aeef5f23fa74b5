/* The reads of several files, one after another. */
#ifndef PDX_CLI_INPUT_READS_H
#define PDX_CLI_INPUT_READS_H

#include "clients/cli/query_stream.h"
#include "index/formats/sequences/fasta.h"

typedef struct cli_reads {
    cli_operands paths; /* not yet opened */
    bool open;
    pdx_lines lines;
    pdx_fasta fasta;
    pdx_buffer sequence;
} cli_reads;

/* Fails if a file cannot be read, so that a mistyped last one does not wait for all the others. */
bool cli_reads_open(cli_reads *reads, cli_operands paths, bool escape_names, pdx_error *error);

/* The `next` of a stream. */
pdx_read cli_reads_next(cli_reads *reads, msgpack_packer *packer, cli_item *item, pdx_error *error);

void cli_reads_close(cli_reads *reads);

#endif
