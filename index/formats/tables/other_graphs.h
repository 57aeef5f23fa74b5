/* The formats of graphs whose lines would pass for the rows of a table. */
#ifndef PDX_FORMATS_TABLES_OTHER_GRAPHS_H
#define PDX_FORMATS_TABLES_OTHER_GRAPHS_H

#include "index/formats/io/document.h"

typedef struct pdx_other_graph {
    const char *title;
    const char *join_format; /* if `join` reads it */
    const char *conversion;  /* or else a command that makes a format of `join` of it, or NULL */
} pdx_other_graph;

/* The format that the document's first lines show, and that which its name does; or NULL. */
const pdx_other_graph *pdx_other_graph_shown(const pdx_document *document);
const pdx_other_graph *pdx_other_graph_named(const pdx_document *document);

/* PDX_BAD_INPUT that names the format, and those that are read. Returns false. */
bool pdx_fail_other_graph(pdx_document *document, const pdx_other_graph *found,
                          const char *formats_read, pdx_error *error);

/* For the readers of labelled graphs: the same if it is any of them, and else true. */
bool pdx_refuse_other_graph(pdx_document *document, const char *formats_read, pdx_error *error);

/* The name of the first element of XML, without a prefix. Empty if the text starts otherwise. */
pdx_span pdx_xml_root(const char *text);

/* Where the banner of Matrix Market starts among the comments at the top, or NULL. */
const char *pdx_matrix_market_banner(const char *text);

#endif
