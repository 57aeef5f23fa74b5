/* MAF, the multiple alignment format of the UCSC browser, if it has only one block. */
#ifndef PDX_FORMATS_SEQUENCES_MAF_H
#define PDX_FORMATS_SEQUENCES_MAF_H

#include "index/formats/sequences/alignment.h"

/* Whether a line may be the first of such a file. */
bool pdx_is_maf_title(pdx_span line);

/* Reads the rest of the file into an empty alignment. */
bool pdx_maf_read(pdx_alignment *alignment, pdx_lines *lines, pdx_error *error);

#endif
