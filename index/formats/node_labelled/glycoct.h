/* GlycoCT condensed, as a file of records or in the cells of a table. */
#ifndef PDX_FORMATS_NODE_LABELLED_GLYCOCT_H
#define PDX_FORMATS_NODE_LABELLED_GLYCOCT_H

#include "index/formats/node_labelled/glycan_notes.h"

/* Where its first record starts, or NULL. */
const char *find_glycoct(pdx_span text);
bool holds_glycoct(pdx_span text);

/* The cell must lie in the document's text. */
bool draft_glycoct(node_labelled_reader *reader, glycan_notes *notes, pdx_span cell);

bool read_glycoct_records(node_labelled_reader *reader, glycan_notes *notes);

#endif
