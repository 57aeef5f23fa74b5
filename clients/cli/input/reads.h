/* The reads of several files, one after another: FASTA, FASTQ, SAM, BAM or CRAM. */
#ifndef PDX_CLI_INPUT_READS_H
#define PDX_CLI_INPUT_READS_H

#include "clients/cli/input/mates.h"
#include "clients/cli/query_stream.h"
#include "index/formats/reads/sam_reads.h"

typedef struct cli_reads {
    cli_operands paths; /* not yet opened */
    bool open;
    pdx_lines lines;
    pdx_fasta fasta; /* has the name of a read in any format */
    pdx_buffer sequence;
    pdx_sam_reads sam;
    uint64_t count; /* so far */
    /* Set these, and the alphabet and `longest` of `fasta`, before the first read. */
    const char *cram_reference;
    cli_mates mates;
    bool expects_dna;
    size_t sampled; /* letters of this file that were looked at for that */
} cli_reads;

#define CLI_CRAM_REFERENCE_FLAG                                                                    \
    {                                                                                              \
        "cram_reference", 0, "FASTA", "what a CRAM was written against; none is ever downloaded",  \
            NULL                                                                                   \
    }

/* Fails if a file cannot be read, so that a mistyped last one does not wait for all the others. */
bool cli_reads_open(cli_reads *reads, cli_operands paths, bool escape_names, pdx_error *error);

/* The `next` of a stream. */
pdx_read cli_reads_next(cli_reads *reads, msgpack_packer *packer, cli_item *item, pdx_error *error);

void cli_reads_close(cli_reads *reads);

#endif
