/* BAM and CRAM, a record at a time. htslib decodes them, and has nothing by which to go online. */
#ifndef PDX_FORMATS_READS_BAM_FILE_H
#define PDX_FORMATS_READS_BAM_FILE_H

#include "index/formats/io/lines.h"
#include "index/formats/reads/sam_record.h"

typedef struct pdx_bam_file pdx_bam_file;

/*
 * The source must outlive the file. `reference` is the FASTA that a CRAM was written against. If it
 * is NULL, the file that the header names serves, if that is on this machine and has its index.
 * Messages give the cause; the caller adds the place.
 */
pdx_bam_file *pdx_bam_open(pdx_source *source, const char *reference, pdx_error *error);

/* A record of BAM that is much larger than `most_bytes` is PDX_TOO_LARGE, unless that is 0. */
pdx_read pdx_bam_next(pdx_bam_file *file, uint64_t most_bytes, pdx_sam_record *record,
                      pdx_error *error);

void pdx_bam_close(pdx_bam_file *file);

#endif
