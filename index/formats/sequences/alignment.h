/* A multiple sequence alignment: its rows without their gaps, and where the gaps were. */
#ifndef PDX_FORMATS_SEQUENCES_ALIGNMENT_H
#define PDX_FORMATS_SEQUENCES_ALIGNMENT_H

#include "index/base/names.h"
#include "index/formats/io/lines.h"
#include "index/formats/sequences/alphabet.h"

/* A piece is a run of letters between gaps. All zeros, with an alphabet, is an empty alignment. */
typedef struct pdx_alignment {
    pdx_alphabet alphabet;
    bool is_strict; /* a row of gaps is an error, and is not left out */
    size_t columns;
    pdx_names names;
    pdx_u64s lines;     /* where each row begins in its file */
    pdx_buffer letters; /* folded, with a 0 after each row */
    pdx_u32s piece_columns, piece_starts;
    pdx_u32s row_ends; /* into the pieces. A row's last one is its 0, at the column past the end */
} pdx_alignment;

/* In text, only '-' is a gap. */
static inline bool pdx_is_gap(pdx_alphabet alphabet, char c) {
    return c == '-' || (alphabet != PDX_TEXT && (c == '.' || c == '~'));
}

/* `row` is letters and gaps, from that line of `lines`. The caller adds the place to an error. */
bool pdx_alignment_add_row(pdx_alignment *alignment, pdx_span name, pdx_span row,
                           const pdx_lines *lines, uint64_t line, pdx_error *error);

/* It keeps its alphabet and its strictness. */
void pdx_alignment_free(pdx_alignment *alignment);

static inline size_t pdx_alignment_rows(const pdx_alignment *alignment) {
    return alignment->row_ends.count;
}

/* Where in `letters` the row goes on from a column: at its next letter, or else at its 0. */
size_t pdx_alignment_offset(const pdx_alignment *alignment, size_t row, size_t column);

/* The column of one of the row's letters. */
size_t pdx_alignment_column(const pdx_alignment *alignment, size_t row, size_t offset);

/* The row's letters in columns [from, to). */
pdx_span pdx_alignment_slice(const pdx_alignment *alignment, size_t row, size_t from, size_t to);

#endif
