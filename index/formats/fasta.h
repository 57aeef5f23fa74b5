/* FASTA and FASTQ, a record at a time. Both may be wrapped, and a file may mix them. */
#ifndef PDX_FORMATS_FASTA_H
#define PDX_FORMATS_FASTA_H

#include "index/formats/alphabet.h"
#include "index/formats/lines.h"

typedef struct pdx_fasta {
    pdx_lines *lines;
    /* Whether '-', '.', '*' and '?' may stand among the letters. */
    bool allow_marks;
    /* Of the record last read: its header up to the first blank, and that header's line. */
    pdx_buffer name;
    uint64_t line;
    pdx_buffer header; /* all of it, after the '>' */
    /* With PDX_TEXT, every byte of a line is a letter, and only '>' ends a FASTA record. */
    pdx_alphabet alphabet;
    /* Whether it may be an alignment: gaps are kept, and '?' is read as N or X. */
    bool allow_gaps;
    uint64_t gap_line;  /* of the first gap, or 0 */
    bool has_qualities; /* some record so far */
} pdx_fasta;

/* Appends the next record's letters, as they are written but without blanks, to `sequence`. */
pdx_read pdx_fasta_next(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error);

/* The same, but a record without letters is left out, with a note. */
pdx_read pdx_fasta_next_filled(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error);

/* The note for such a record. */
void pdx_fasta_note_empty(const pdx_lines *lines, uint64_t line, pdx_span name);

/* Appends the letters of one line of a sequence. */
bool pdx_fasta_append(pdx_fasta *fasta, pdx_span line, pdx_buffer *sequence, pdx_error *error);

void pdx_fasta_free(pdx_fasta *fasta);

#endif
