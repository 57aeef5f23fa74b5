/* What a VCF or BCF file says of alleles and haplotypes, a record at a time. */
#ifndef PDX_FORMATS_VARIANTS_VCF_H
#define PDX_FORMATS_VARIANTS_VCF_H

#include "index/formats/io/lines.h"
#include "index/formats/variants/calls.h"

typedef enum pdx_allele_kind {
    PDX_ALLELE_LETTERS,
    PDX_ALLELE_DELETION, /* <DEL> and <INV> are of the letters after the first, up to `end` */
    PDX_ALLELE_INVERSION,
    PDX_ALLELE_NO_CHANGE, /* '*', and <*> or <NON_REF> */
    PDX_ALLELE_UNKNOWN,   /* any other symbol, or a breakend */
} pdx_allele_kind;

typedef struct pdx_allele {
    pdx_allele_kind kind;
    pdx_span letters;
    bool is_anchored; /* an insertion or a deletion that leaves the first letter of REF as it is */
} pdx_allele;

/* It is valid until the next is read. Positions count from 0. */
typedef struct pdx_variant {
    pdx_span contig;
    bool starts_contig; /* the record before it has another */
    int64_t position;   /* -1 for a telomere */
    int64_t end;        /* from END or SVLEN if an ALT is symbolic, and otherwise that of REF */
    pdx_span ref;
    const pdx_allele *alts;
    size_t alt_count;
    const int32_t *calls; /* of the first haplotype of each sample, then of the second, and so on */
    size_t call_count;    /* it only grows within a contig */
} pdx_variant;

typedef struct pdx_vcf pdx_vcf;

/* `path` and `progress`, which may be NULL, must outlive the reader. */
pdx_vcf *pdx_vcf_open(const char *path, const pdx_progress *progress, pdx_error *error);
void pdx_vcf_close(pdx_vcf *vcf);

size_t pdx_vcf_samples(const pdx_vcf *vcf);
pdx_span pdx_vcf_sample(const pdx_vcf *vcf, size_t sample);

pdx_read pdx_vcf_next(pdx_vcf *vcf, pdx_variant *variant, pdx_error *error);

/* Puts the place of the last record before the message of an error. Returns false. */
bool pdx_vcf_locate(const pdx_vcf *vcf, pdx_error *error);

#endif
