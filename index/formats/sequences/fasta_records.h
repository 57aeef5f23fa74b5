/* A FASTA file for a sequence graph. Whether it is an alignment may show only at its last line. */
#ifndef PDX_FORMATS_SEQUENCES_FASTA_RECORDS_H
#define PDX_FORMATS_SEQUENCES_FASTA_RECORDS_H

#include "index/formats/sequences/graph_draft.h"

/* What the records are taken for. Wherever they have a gap, they are rows. */
typedef enum pdx_fasta_reading {
    PDX_FASTA_ANY, /* a graph if their headers have links, and otherwise sequences */
    PDX_FASTA_SEQUENCES,
    PDX_FASTA_ROWS,
    PDX_FASTA_FASTG,
} pdx_fasta_reading;

/*
 * Reads the rest of the file, as rows of `alignment` or as segments of the graph. Where `alignment`
 * is NULL, a gap is an error.
 */
bool pdx_fasta_records_read(pdx_graph_draft *draft, pdx_alignment *alignment,
                            pdx_fasta_reading reading, pdx_lines *lines, pdx_error *error);

#endif
