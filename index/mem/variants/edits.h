/* Checks a record against its contig, and turns its alleles into edits. */
#ifndef PDX_MEM_VARIANTS_EDITS_H
#define PDX_MEM_VARIANTS_EDITS_H

#include "index/formats/variants/vcf.h"
#include "index/mem/variants/contig.h"

/* In place of an edit's number. */
#define MEM_NO_CHANGE (PDX_NONE - 1)
#define MEM_UNKNOWN_ALLELE PDX_NONE

/* Replaces `numbers` with that of the edit of each ALT. */
bool mem_add_edits(mem_contig *contig, const pdx_variant *variant, pdx_u32s *numbers,
                   mem_variant_tallies *tallies, pdx_error *error);

#endif
