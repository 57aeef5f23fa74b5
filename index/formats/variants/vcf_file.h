/* The header and the records of a VCF or BCF file, as htslib holds them. */
#ifndef PDX_FORMATS_VARIANTS_VCF_FILE_H
#define PDX_FORMATS_VARIANTS_VCF_FILE_H

#include <htslib/vcf.h>

#include "index/formats/io/lines.h"
#include "index/formats/variants/hts_stream.h"

/* Text is read as every other input is, and htslib parses its lines. */
typedef struct pdx_vcf_file {
    pdx_lines lines; /* for BCF, it only owns the source, and numbers the records */
    bool is_binary;
    pdx_hts_stream stream;
    kstring_t line;
    bcf_hdr_t *header;
    bcf1_t *record;
} pdx_vcf_file;

/* Call pdx_vcf_file_close afterwards, whether this succeeds or not. */
bool pdx_vcf_file_open(pdx_vcf_file *file, const char *path, const pdx_progress *progress,
                       pdx_error *error);
void pdx_vcf_file_close(pdx_vcf_file *file);

pdx_read pdx_vcf_file_next(pdx_vcf_file *file, pdx_error *error);

/* Puts the file, and the line or number of the last record, before the message. Returns false. */
bool pdx_vcf_file_locate(const pdx_vcf_file *file, pdx_error *error);

#endif
