/* Files of glycans: a table, a list of one a line, or records of GlycoCT. */
#ifndef PDX_FORMATS_NODE_LABELLED_GLYCAN_FILES_H
#define PDX_FORMATS_NODE_LABELLED_GLYCAN_FILES_H

#include "index/formats/node_labelled/node_labelled.h"

/*
 * For a text in which holds_linkage finds none: "iupac" or "glycoct" if it has glycans all the
 * same, or NULL. WURCS counts as "iupac", whose reader refuses it by name.
 */
const char *recognise_glycans(const pdx_document *document,
                              const pdx_node_labelled_options *options);

#endif
