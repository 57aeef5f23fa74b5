/* Turns the genotypes of a record into a call for each haplotype, as vcf.h has them. */
#ifndef PDX_FORMATS_VARIANTS_GENOTYPES_H
#define PDX_FORMATS_VARIANTS_GENOTYPES_H

#include <htslib/vcf.h>

#include "index/base/memory.h"

/* What a sample's earlier records on this contig say. */
typedef struct pdx_sample_history {
    uint64_t phase_set; /* of its last phased heterozygous call */
    bool has_phase_set;
    uint8_t ploidy; /* of its last call that was not a lone '.'; 0 before that */
} pdx_sample_history;

/* All zeros is a valid one. */
typedef struct pdx_genotypes {
    PDX_VECTOR(pdx_sample_history) samples;
    size_t ploidy; /* the highest on this contig */
    PDX_VECTOR(int32_t) calls;
    /* htslib's own arrays. */
    int32_t *written, *phase_sets;
    int written_room, phase_set_room;
} pdx_genotypes;

bool pdx_genotypes_begin_contig(pdx_genotypes *genotypes, size_t samples, pdx_error *error);
bool pdx_genotypes_read(pdx_genotypes *genotypes, const bcf_hdr_t *header, bcf1_t *record,
                        pdx_error *error);
void pdx_genotypes_free(pdx_genotypes *genotypes);

#endif
