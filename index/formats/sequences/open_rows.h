/* The rows of an alignment, while a format that interleaves them is read. */
#ifndef PDX_FORMATS_SEQUENCES_OPEN_ROWS_H
#define PDX_FORMATS_SEQUENCES_OPEN_ROWS_H

#include "index/formats/sequences/alignment.h"
#include "index/formats/sequences/fasta.h"

typedef struct pdx_open_row {
    pdx_buffer letters; /* and gaps */
    uint64_t first_line, last_line;
} pdx_open_row;

typedef struct pdx_open_rows {
    pdx_fasta fasta; /* for its lines, and its rules on letters */
    pdx_names names;
    PDX_VECTOR(pdx_open_row) all;
} pdx_open_rows;

static inline pdx_open_rows pdx_open_rows_of(const pdx_alignment *alignment, pdx_lines *lines) {
    return (pdx_open_rows){
        .fasta = {.lines = lines, .alphabet = alignment->alphabet, .allow_gaps = true}};
}

/*
 * The row that the present line names, which is added if it is new. It is valid until the next one
 * is. A name that has come since line `paragraph` is an error, for which this returns NULL.
 */
pdx_open_row *pdx_open_row_named(pdx_open_rows *rows, pdx_span name, uint64_t paragraph,
                                 pdx_error *error);

/* Appends letters of the present line. */
bool pdx_open_row_append(pdx_open_rows *rows, pdx_open_row *row, pdx_span letters,
                         pdx_error *error);

/* Has each '.' stand for what the first row has in that column. Returns whether there was one. */
bool pdx_open_rows_copy_first(pdx_open_rows *rows);

/* Moves the rows to the alignment. */
bool pdx_open_rows_finish(pdx_open_rows *rows, pdx_alignment *alignment, pdx_error *error);

void pdx_open_rows_free(pdx_open_rows *rows);

#endif
