/*
 * Applies the calls of each record to the haplotypes of a contig, by the rule of `bcftools
 * consensus`: an allele that starts inside one that the haplotype already has is passed over,
 * unless it is an anchored indel on that one's last letter. Where a call does not tell a
 * haplotype's letters, the haplotype breaks.
 */
#ifndef PDX_MEM_VARIANTS_CONSENSUS_H
#define PDX_MEM_VARIANTS_CONSENSUS_H

#include "index/mem/variants/edits.h"

/* Why a piece starts or ends, from the best reason to believe in its letters to the worst. */
typedef enum mem_break {
    MEM_AT_UNCLEAR_CALL,
    MEM_AT_CONTIG_END,
    MEM_AT_MISSING_CALL,
    MEM_AT_ABSENCE
} mem_break;

/* A haplotype, with the piece that has not ended yet. */
typedef struct mem_open_haplotype {
    uint32_t taken_end; /* of the REF of its last edit */
    bool last_inserts;
    bool has_call, piece_has_call;
    mem_break began;
    uint32_t begin, last_edit;
    size_t list_begin;
} mem_open_haplotype;

/* All zeros is right for a new contig. */
typedef struct mem_consensus {
    PDX_VECTOR(mem_open_haplotype) haplotypes;
    uint32_t records_end; /* of all records so far */
    pdx_u32s edits;       /* of the present record's ALTs */
} mem_consensus;

/* The records must come in the order of their positions, none of which is negative. */
bool mem_consensus_add(mem_consensus *consensus, mem_contig *contig, const pdx_variant *variant,
                       mem_variant_tallies *tallies, pdx_error *error);

/* Gives the contig its last pieces, with that of the reference first and the others by sample. */
bool mem_consensus_finish(mem_consensus *consensus, mem_contig *contig, size_t samples,
                          pdx_error *error);

/* Leaves zeros. */
void mem_consensus_free(mem_consensus *consensus);

#endif
