/* Formats of sequences that a reader does not take, and would otherwise misread or misname. */
#ifndef PDX_FORMATS_SEQUENCES_UNREAD_FORMATS_H
#define PDX_FORMATS_SEQUENCES_UNREAD_FORMATS_H

#include "index/formats/io/lines.h"

enum { PDX_SAM_FIELDS = 11 };

/* Of a line that is not empty. `samtools view` prints no header, so it may be a record. */
bool pdx_starts_sam(pdx_span line);

/*
 * Of the line last read, which is not empty. If it starts such a format, this fails with the
 * format's name and a command that converts it.
 */
bool pdx_refuse_unread_format(const pdx_lines *lines, pdx_span line, pdx_error *error);

#endif
