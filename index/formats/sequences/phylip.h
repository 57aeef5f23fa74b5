/* PHYLIP alignments: sequential or interleaved, with names of ten columns or of one word. */
#ifndef PDX_FORMATS_SEQUENCES_PHYLIP_H
#define PDX_FORMATS_SEQUENCES_PHYLIP_H

#include "index/formats/sequences/alignment.h"

typedef enum pdx_phylip_order {
    PDX_PHYLIP_EITHER,
    PDX_PHYLIP_SEQUENTIAL,
    PDX_PHYLIP_INTERLEAVED
} pdx_phylip_order;

/* Whether a line is the first of such a file: the numbers of rows and columns. */
bool pdx_is_phylip_title(pdx_span line);

/* Reads the file's next alignment into an empty one. */
pdx_read pdx_phylip_read(pdx_alignment *alignment, pdx_phylip_order order, pdx_lines *lines,
                         pdx_error *error);

#endif
