/*
 * What the variants say of one contig, before it becomes a graph: its edits, and the pieces of its
 * haplotypes. A haplotype is kept as the list of its edits, at about a byte each.
 */
#ifndef PDX_MEM_VARIANTS_CONTIG_H
#define PDX_MEM_VARIANTS_CONTIG_H

#include "index/base/buffer.h"
#include "index/mem/tables/graph.h"

/* An ALT, less the letters at its ends that REF has too. */
typedef struct mem_edit {
    mem_range replaced; /* of the contig; empty for an insertion */
    uint32_t position;  /* of its record */
    uint32_t size;      /* of its letters; 0 for a deletion and an inversion */
    uint64_t letters;   /* where they start in the contig's `letters` */
    uint32_t carriers;  /* the pieces that have it */
    bool is_inversion;
} mem_edit;

/* A stretch of the contig along which one haplotype is known. */
typedef struct mem_piece {
    uint32_t haplotype; /* as the calls are numbered; PDX_NONE for the reference */
    mem_range covered;
    uint32_t last_edit;
    /* Its edits are these bytes of its haplotype's list: the first one's number, and then the
     * distances, as varints. */
    size_t list_begin, list_end;
    bool is_whole; /* the haplotype has no break */
} mem_piece;

typedef struct mem_contig {
    pdx_span name, text;
    PDX_VECTOR(mem_edit) edits; /* in the order of the file */
    pdx_buffer letters;
    PDX_VECTOR(pdx_buffer) lists; /* by haplotype */
    PDX_VECTOR(mem_piece) pieces;
} mem_contig;

/* What could not be used as it was written, for the notes. */
typedef struct mem_variant_tallies {
    uint64_t foreign_records; /* on contigs that the FASTA lacks */
    uint64_t unknown_alleles;
    uint64_t missing_calls, unphased_calls, overlapping_calls;
} mem_variant_tallies;

/* Of all contigs together. Each takes some hundreds of bytes while the index is built. */
enum { MEM_MOST_PIECES = 1 << 25 };

static inline bool mem_fail_too_many_pieces(pdx_error *error) {
    return pdx_fail(error, PDX_TOO_LARGE,
                    "missing and unphased calls break the haplotypes into more than %d pieces; "
                    "phase them, or leave the samples out with 'bcftools view -G'",
                    MEM_MOST_PIECES);
}

static inline bool mem_is_insertion(const mem_edit *edit) {
    return edit->replaced.begin == edit->replaced.end;
}

static inline bool mem_is_deletion(const mem_edit *edit) {
    return edit->size == 0 && !edit->is_inversion;
}

static inline void mem_contig_free(mem_contig *contig) {
    for (size_t i = 0; i < contig->lists.count; i++)
        pdx_buffer_free(&contig->lists.items[i]);
    pdx_free(contig->edits.items);
    pdx_buffer_free(&contig->letters);
    pdx_free(contig->lists.items);
    pdx_free(contig->pieces.items);
    *contig = (mem_contig){0};
}

#endif
