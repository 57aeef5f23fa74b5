/* Canu and ABySS write '*' for the letters of a segment, and put those in a FASTA. */
#ifndef PDX_FORMATS_SEQUENCES_SEPARATE_LETTERS_H
#define PDX_FORMATS_SEQUENCES_SEPARATE_LETTERS_H

#include "index/formats/sequences/graph_draft.h"

/*
 * Replaces each bare segment with the FASTA record of its name. If no input is a FASTA, it reads
 * the one that lies beside the graph and has the same stem.
 */
bool pdx_take_separate_letters(pdx_graph_draft *draft, pdx_error *error);

#endif
