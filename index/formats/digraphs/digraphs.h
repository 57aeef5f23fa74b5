/* Several digraphs over one set of named vertices, each from a file in any of their formats. */
#ifndef PDX_FORMATS_DIGRAPHS_DIGRAPHS_H
#define PDX_FORMATS_DIGRAPHS_DIGRAPHS_H

#include "index/base/digraph.h"
#include "index/base/names.h"
#include "index/base/progress.h"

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
    pdx_texts names;     /* of the graphs */
    pdx_u32s last_in;    /* by vertex: the last graph that names it */
    size_t largest_file; /* in bytes: each is in memory while it is read */
} pdx_named_digraphs;

typedef struct pdx_digraph_file_options {
    pdx_span format;    /* empty to recognise it */
    pdx_span relations; /* of OBO, with commas between; empty for is_a */
    char separator;     /* of an edge list; 0 to recognise it */
} pdx_digraph_file_options;

#define PDX_GRAPH_FORMATS "edges, ranking, dot, newick, metis, dimacs or obo"

/* PDX_BAD_ARGUMENT unless it is one of those, or "auto". */
bool pdx_named_digraphs_check_format(pdx_span name, pdx_error *error);

/* Adds the graph of a file. "-" is standard input. */
bool pdx_named_digraphs_read(pdx_named_digraphs *into, const char *path,
                             const pdx_digraph_file_options *options, const pdx_progress *progress,
                             pdx_error *error);

void pdx_named_digraphs_free(pdx_named_digraphs *graphs);

#endif
