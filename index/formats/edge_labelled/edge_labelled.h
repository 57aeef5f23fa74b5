/* A digraph with one letter on each edge, from any of its formats. */
#ifndef PDX_FORMATS_EDGE_LABELLED_EDGE_LABELLED_H
#define PDX_FORMATS_EDGE_LABELLED_EDGE_LABELLED_H

#include "index/base/progress.h"
#include "index/formats/edge_labelled/node_names.h"
#include "index/formats/sequences/sequence_graph.h"

#define PDX_MAX_EDGE_LABELLED_NODES UINT32_C(1000000000)
#define PDX_MAX_EDGE_LABELLED_EDGES UINT32_C(2000000000)

enum { PDX_MAX_KMER = 1024 };

typedef struct pdx_edge {
    uint32_t tail, head;
    uint32_t letter; /* a character's code */
} pdx_edge;

/* All zeros is empty. */
typedef struct pdx_edge_labelled {
    size_t nodes;
    PDX_VECTOR(pdx_edge) edges; /* perhaps with repeats */
    const char *format;         /* of the files, or "mixed" */
    bool is_sorted_forest;      /* no node has two edges in, and the ids are a Wheeler order */
    pdx_alphabet alphabet;      /* by which its letters were folded: text, but for GFA and FASTA */
    bool both_strands;
    /* What pdx_edge_labelled_names shows. */
    pdx_naming naming;
    pdx_names names;
    pdx_u32s starts; /* of the steps among the nodes, or of the k-mers in the text */
    pdx_u32s first_places;
    pdx_buffer text; /* the k-mers' letters */
    pdx_u32s slots;
    size_t kmer_length;
} pdx_edge_labelled;

typedef enum pdx_label_reading {
    PDX_LABELS_AS_USUAL, /* a number is a code in DOT, and nowhere else */
    PDX_LABELS_ARE_LETTERS,
    PDX_LABELS_ARE_CODES, /* where they are numbers */
} pdx_label_reading;

typedef struct pdx_edge_labelled_options {
    const char *format; /* NULL to recognise it */
    char separator;     /* of an edge list; 0 to recognise it */
    pdx_label_reading labels;
    size_t de_bruijn;      /* the length of the k-mers that FASTA is cut into, or 0 */
    pdx_alphabet alphabet; /* of FASTA or GFA: DNA or protein */
    bool both_strands;     /* of DNA. A link that changes strand implies it */
    pdx_graph_rules rules; /* for GFA */
} pdx_edge_labelled_options;

#define PDX_EDGE_LABELLED_FORMATS "edges, dot, triple, gfa or fasta"

/* PDX_BAD_ARGUMENT for a format that is none of those, or options that contradict each other. */
bool pdx_edge_labelled_check_options(const pdx_edge_labelled_options *options, pdx_error *error);

/*
 * Reads one graph from all the files. "-" is standard input. A triple is named by its stem, or by
 * any of its files. Free the graph whether this succeeds or not.
 */
bool pdx_edge_labelled_read(pdx_edge_labelled *graph, const char *const *paths, size_t count,
                            const pdx_edge_labelled_options *options, const pdx_progress *progress,
                            pdx_error *error);

void pdx_edge_labelled_free(pdx_edge_labelled *graph);

/* Valid until the graph changes. */
pdx_node_names pdx_edge_labelled_names(const pdx_edge_labelled *graph);

#endif
