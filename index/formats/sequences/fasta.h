/* FASTA and FASTQ, a record at a time. Both may be wrapped, and a file may mix them. */
#ifndef PDX_FORMATS_SEQUENCES_FASTA_H
#define PDX_FORMATS_SEQUENCES_FASTA_H

#include "index/formats/io/lines.h"
#include "index/formats/sequences/alphabet.h"

typedef struct pdx_fasta {
    pdx_lines *lines;
    /* Whether gaps, '*' and '?' may stand among the letters. */
    bool allow_marks;
    /* Of the record last read: its header up to the first blank, and that header's line. */
    pdx_buffer name;
    uint64_t line;
    pdx_buffer header; /* all of it, after the '>', with keep_header */
    /* With PDX_TEXT, every byte of a line is a letter, and only '>' ends a FASTA record. */
    pdx_alphabet alphabet;
    /* Whether it may be an alignment: gaps are kept, and '?' is read as N or X. */
    bool allow_gaps;
    uint64_t gap_line;  /* of the first gap, or 0 */
    bool has_qualities; /* some record so far */
    bool is_fastq;      /* this record. Its '.' is a letter that was not called, and no gap */
    bool drop_gaps;     /* that allow_gaps would keep */
    bool keep_header;
    bool escape_names; /* as pdx_escape does */
    uint64_t longest;  /* a record of more letters is PDX_TOO_LARGE, unless this is 0 */
} pdx_fasta;

/* Whether a text starts as FASTA or FASTQ does, and not as prose. It uses up lines. */
bool pdx_fasta_recognise(pdx_lines *lines, pdx_error *error);

/* Of a line that is not empty. */
static inline bool pdx_fasta_is_comment(pdx_span line) {
    return line.data[0] == ';' || line.data[0] == '#';
}

/* Appends the next record's letters, as they are written but without blanks, to `sequence`. */
pdx_read pdx_fasta_next(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error);

/* The same, but a record without letters is left out, with a note. */
pdx_read pdx_fasta_next_filled(pdx_fasta *fasta, pdx_buffer *sequence, pdx_error *error);

/* The note for such a record. */
void pdx_fasta_note_empty(const pdx_lines *lines, uint64_t line, pdx_span name);

/* Takes the name from the first word of a header, which is without its '>'. */
bool pdx_fasta_set_name(pdx_fasta *fasta, pdx_span header, pdx_error *error);

/* Clustal and EMBL may end a line with the number of letters so far. */
pdx_span pdx_fasta_without_count(pdx_span line);

/* Appends the letters of one line of a sequence. */
bool pdx_fasta_append(pdx_fasta *fasta, pdx_span line, pdx_buffer *sequence, pdx_error *error);

void pdx_fasta_free(pdx_fasta *fasta);

#endif
