/* Several digraphs over one set of named vertices, each from a file in any of their formats. */
#ifndef PDX_FORMATS_DIGRAPHS_DIGRAPHS_H
#define PDX_FORMATS_DIGRAPHS_DIGRAPHS_H

#include "index/base/digraph.h"
#include "index/base/names.h"
#include "index/base/progress.h"
#include "index/formats/taxonomies/term_names.h"

#define PDX_MAX_VERTICES UINT32_C(2000000000)

typedef struct pdx_input_digraph {
    pdx_u64s arcs;   /* perhaps with repeats and self-loops */
    size_t vertices; /* that its file names */
    const char *format;
} pdx_input_digraph;

/* All zeros is empty. Vertices are numbered by first appearance. All text is UTF-8. */
typedef struct pdx_named_digraphs {
    pdx_names vertices;
    PDX_VECTOR(pdx_input_digraph) graphs;
    pdx_texts names;                  /* of the graphs */
    pdx_u32s last_in;                 /* by vertex: the last graph that names it */
    PDX_VECTOR(pdx_term_names) terms; /* of the files that name theirs; an id may be no vertex */
    size_t largest_file;              /* in bytes: each is in memory while it is read */
} pdx_named_digraphs;

typedef enum pdx_rank_order {
    PDX_ORDER_RECOGNISED,
    PDX_ORDER_ASCENDING, /* the lowest number is the first */
    PDX_ORDER_DESCENDING,
    PDX_ORDER_OF_ROWS, /* whatever numbers they have */
} pdx_rank_order;

typedef enum pdx_ties {
    PDX_TIES_AS_USUAL, /* equal, with a note */
    PDX_TIES_EQUAL,    /* names that tie reach each other */
    PDX_TIES_BY_ROW,
} pdx_ties;

typedef struct pdx_digraph_file_options {
    pdx_span format;       /* empty to recognise it */
    pdx_span relations;    /* of OBO or SIF, with commas between; empty for is_a, or for all */
    char separator;        /* of a table; 0 to recognise it */
    pdx_span vertex_names; /* a table's column, or GraphML's key; empty to recognise it */
    pdx_span rank_by;      /* a column's heading or number; empty to recognise it */
    pdx_rank_order rank_order;
    pdx_ties ties;
} pdx_digraph_file_options;

#define PDX_GRAPH_FORMATS                                                                          \
    "edges, ranking, adjlist, sif, arrows, escaped, dot, graphml, mtx, newick, metis, dimacs, "    \
    "obo, lineages or parents"

/* The first line of the format "escaped". */
#define PDX_ESCAPED_EDGES_MARK "# pathdex edges: from, a tab and to, with backslash escapes"

/* The only character beyond ASCII that is escaped there. */
#define PDX_BYTE_ORDER_MARK "\xef\xbb\xbf"
#define PDX_ESCAPED_BYTE_ORDER_MARK "\\xef\\xbb\\xbf"

/* PDX_BAD_ARGUMENT unless it is one of those, or "auto". */
bool pdx_named_digraphs_check_format(pdx_span name, pdx_error *error);

/* Adds the graph of a file, or the names of one like names.dmp. "-" is standard input. */
bool pdx_named_digraphs_read(pdx_named_digraphs *into, const char *path,
                             const pdx_digraph_file_options *options, const pdx_progress *progress,
                             pdx_error *error);

/*
 * Whether lines of from, a tab and to, whose names need no escapes, are read as just those arcs
 * without PDX_ESCAPED_EDGES_MARK: not if one passes for a header, or all for another format.
 */
bool pdx_digraph_lines_are_plain(pdx_span lines, bool *are_plain, pdx_error *error);

void pdx_named_digraphs_free(pdx_named_digraphs *graphs);

#endif
