/* The alignment of a NEXUS file: the matrix of its DATA or CHARACTERS block. */
#ifndef PDX_FORMATS_SEQUENCES_NEXUS_MATRIX_H
#define PDX_FORMATS_SEQUENCES_NEXUS_MATRIX_H

#include "index/formats/sequences/alignment.h"

bool pdx_is_nexus_title(pdx_span line);

/* Reads the rest of the file into an empty alignment. */
bool pdx_nexus_matrix_read(pdx_alignment *alignment, pdx_lines *lines, pdx_error *error);

#endif
