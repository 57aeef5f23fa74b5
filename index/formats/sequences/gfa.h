/* GFA 1 to 1.2 and rGFA, and xGFA, which adds the M, X and B lines of a founder graph. */
#ifndef PDX_FORMATS_SEQUENCES_GFA_H
#define PDX_FORMATS_SEQUENCES_GFA_H

#include "index/formats/sequences/graph_draft.h"

/* Adds the rest of the file to the draft. Lines may come in any order. */
bool pdx_gfa_read(pdx_graph_draft *draft, pdx_lines *lines, pdx_error *error);

#endif
