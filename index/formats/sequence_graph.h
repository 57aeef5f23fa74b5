/* A bidirected sequence graph as the input files give it. */
#ifndef PDX_FORMATS_SEQUENCE_GRAPH_H
#define PDX_FORMATS_SEQUENCE_GRAPH_H

#include "index/base/names.h"
#include "index/formats/alphabet.h"
#include "index/formats/lines.h"

/* A step is a segment with an orientation: 2 * id, plus 1 on the reverse strand. */
enum { PDX_MAX_SEGMENTS = 1 << 30 };

typedef struct pdx_link {
    uint32_t from, to;
} pdx_link;

/* All zeros is an empty graph. */
typedef struct pdx_sequence_graph {
    pdx_names segments;
    pdx_buffer letters; /* the labels, one after another, as written */
    pdx_u64s label_ends;
    PDX_VECTOR(pdx_link) links;
    pdx_names paths;
    pdx_u32s steps; /* the paths, one after another */
    pdx_u64s path_ends;
    /* xGFA only: the alignment's size, and each block's first column (from 1) and height. */
    uint64_t rows, columns;
    pdx_u64s block_columns, block_heights;
    /*
     * Empty, or for each link the letters that its ends share. They are equal in both segments,
     * fewer than either has, and as many wherever a link is repeated.
     */
    pdx_u32s overlaps;
    pdx_alphabet alphabet; /* set it before the first file is read */
} pdx_sequence_graph;

typedef enum pdx_sequence_format {
    PDX_SEQUENCES_ANY, /* recognised from the content */
    PDX_SEQUENCES_FASTA,
    PDX_SEQUENCES_GFA,
} pdx_sequence_format;

/* Takes "fasta", "fastq", "gfa" or "xgfa". */
bool pdx_sequence_format_named(const char *name, pdx_sequence_format *format, pdx_error *error);

/* Adds a file's segments, links and paths. Segment names are unique over all files. */
bool pdx_sequence_graph_read(pdx_sequence_graph *graph, const char *path,
                             pdx_sequence_format format, const pdx_monitor *monitor,
                             pdx_error *error);

void pdx_sequence_graph_free(pdx_sequence_graph *graph);

/* For the readers: makes a segment of the letters appended since the last one. */
bool pdx_sequence_graph_add_segment(pdx_sequence_graph *graph, pdx_span name, pdx_error *error);

/*
 * For the readers: a segment's name as the graph keeps it. '<', '>' and spaces would corrupt a GAF
 * path, so they become %3C, %3E and %20. The result may lie in `scratch`.
 */
pdx_span pdx_segment_name(pdx_span written, pdx_buffer *scratch);

static inline pdx_span pdx_label_of(const pdx_sequence_graph *graph, size_t segment) {
    pdx_name_list labels = {graph->letters.data, graph->label_ends.items, graph->label_ends.count};
    return pdx_name_at(&labels, segment);
}

#endif
