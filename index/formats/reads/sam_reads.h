/* The reads of a SAM, BAM or CRAM file: each once, and as it was sequenced. */
#ifndef PDX_FORMATS_READS_SAM_READS_H
#define PDX_FORMATS_READS_SAM_READS_H

#include "index/formats/reads/bam_file.h"
#include "index/formats/sequences/fasta.h"

/* All zeros is valid for pdx_sam_close. */
typedef struct pdx_sam_reads {
    bool is_open;
    unsigned mate;     /* of the read last given: 1, 2, or 0 if it has none */
    pdx_bam_file *bam; /* NULL for SAM */
    uint64_t skipped;  /* secondary and supplementary records */
    bool noted_clip;
} pdx_sam_reads;

/*
 * Sets `is_open` if the file is one of the three, and otherwise leaves all of it unread. Nothing
 * may have been read from `lines`. `reference` is as for pdx_bam_open. Close this before the lines.
 */
bool pdx_sam_open(pdx_sam_reads *sam, pdx_lines *lines, const char *reference, pdx_error *error);

/*
 * As pdx_fasta_next, and `fasta` has the lines and the limit and gets the name. In BAM and CRAM,
 * its line counts records.
 */
pdx_read pdx_sam_next(pdx_sam_reads *sam, pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error);

void pdx_sam_close(pdx_sam_reads *sam);

#endif
