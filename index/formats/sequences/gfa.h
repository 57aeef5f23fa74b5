/* GFA 1, 1.1 and rGFA, and xGFA, which adds the M, X and B lines of a founder graph. */
#ifndef PDX_FORMATS_SEQUENCES_GFA_H
#define PDX_FORMATS_SEQUENCES_GFA_H

#include "index/formats/sequences/sequence_graph.h"

/* Adds the rest of the file to the graph. Lines may come in any order. */
bool pdx_gfa_read(pdx_sequence_graph *graph, pdx_lines *lines, pdx_error *error);

#endif
