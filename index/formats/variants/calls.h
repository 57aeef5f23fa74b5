/* What a record of a VCF says of one haplotype. */
#ifndef PDX_FORMATS_VARIANTS_CALLS_H
#define PDX_FORMATS_VARIANTS_CALLS_H

/* A call is 0 for REF, the number of an ALT from 1, or one of these. */
enum {
    PDX_CALL_MISSING = -1,
    PDX_CALL_UNPHASED = -2, /* heterozygous, and not phased with the sample's calls before it */
    PDX_CALL_ABSENT = -3,   /* the sample has fewer haplotypes here */
};

#endif
