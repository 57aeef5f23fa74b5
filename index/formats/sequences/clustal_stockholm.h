/* Clustal and Stockholm: alignments in paragraphs, each with a line of name and letters a row. */
#ifndef PDX_FORMATS_SEQUENCES_CLUSTAL_STOCKHOLM_H
#define PDX_FORMATS_SEQUENCES_CLUSTAL_STOCKHOLM_H

#include "index/formats/io/lines.h"
#include "index/formats/sequences/alignment.h"

/* Whether a line is the first of such a file. */
bool pdx_is_clustal_title(pdx_span line);
bool pdx_is_stockholm_title(pdx_span line);

/* Reads the file's next alignment into an empty one, which stays empty at the end of the file. */
bool pdx_clustal_stockholm_read(pdx_alignment *alignment, bool stockholm, pdx_lines *lines,
                                pdx_error *error);

#endif
