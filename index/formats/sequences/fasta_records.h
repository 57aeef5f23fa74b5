/* A FASTA file for a sequence graph. Whether it is an alignment may show only at its last line. */
#ifndef PDX_FORMATS_SEQUENCES_FASTA_RECORDS_H
#define PDX_FORMATS_SEQUENCES_FASTA_RECORDS_H

#include "index/formats/sequences/sequence_graph.h"

/*
 * Reads the rest of the file: as rows of `alignment` if it is `aligned` or has a gap, and otherwise
 * as segments of the graph. Where `alignment` is NULL, a gap is an error.
 */
bool pdx_fasta_records_read(pdx_sequence_graph *graph, pdx_alignment *alignment, bool aligned,
                            pdx_lines *lines, pdx_error *error);

#endif
