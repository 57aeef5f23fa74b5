/*
 * Among equally good walks, prefers one that a haplotype takes. It follows an alignment through the
 * haplotypes. Where none goes on, it aligns the letters around that spot again, to haplotypes
 * alone, and keeps the result if that scores as much. A second pass goes along the other strand,
 * since a pass can move only the end that it goes towards.
 */
#ifndef PDX_MEM_ALIGN_HAPLOTYPE_TIES_H
#define PDX_MEM_ALIGN_HAPLOTYPE_TIES_H

#include "index/mem/align/read.h"

/* All zeros is a valid one. Its owner frees `mended`. */
typedef struct mem_haplotype_ties {
    mem_operations *operations;
    mem_operations mended; /* what replaces them, through position `settled` */
    bool strand, is_searching, has_break;
    size_t next;       /* operation */
    mem_visits visits; /* of the haplotypes that have come along so far */
    uint32_t settled;
    uint32_t earliest; /* position at which a search may start */
    uint32_t last;     /* position of the search */
} mem_haplotype_ties;

/* Whether one haplotype takes the whole walk. */
bool mem_is_on_haplotype(const mem_haplotypes *haplotypes, const mem_operations *operations);

void mem_haplotype_ties_begin(mem_haplotype_ties *ties, mem_operations *operations);
pdx_event mem_haplotype_ties_run(mem_haplotype_ties *ties, mem_read *read, int64_t *work_left,
                                 pdx_error *error);

#endif
