/* Tells the two reads of a pair apart, which have one name. */
#ifndef PDX_CLI_INPUT_MATES_H
#define PDX_CLI_INPUT_MATES_H

#include "index/formats/sequences/fasta.h"

/* All zeros is right before the first read. */
typedef struct cli_mates {
    bool are_named;       /* --mates */
    size_t file, files;   /* the present one's number, from 1, and how many there are */
    pdx_buffer last_name; /* without --mates, that of the very first read */
    bool has_noted;
} cli_mates;

/* 1 or 2 from a header of Illumina's, like "x 2:N:0:ACGT", and otherwise 0. */
unsigned cli_mate_in_header(pdx_span header);

/* Ends the name of the read in /1 or /2. Where `mate` is 0, the read's place among the files tells.
 */
bool cli_name_mate(cli_mates *mates, pdx_fasta *read, unsigned mate, pdx_error *error);

#endif
