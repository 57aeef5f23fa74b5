/* A bidirected sequence graph as the input files give it. */
#ifndef PDX_FORMATS_SEQUENCES_SEQUENCE_GRAPH_H
#define PDX_FORMATS_SEQUENCES_SEQUENCE_GRAPH_H

#include "index/formats/io/lines.h"
#include "index/formats/sequences/alignment.h"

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
    /* Of a graph that was made from alignments here: the labels that may repeat. */
    bool is_segmented;
    uint64_t exempt_labels;
} pdx_sequence_graph;

typedef enum pdx_sequence_format {
    PDX_SEQUENCES_ANY, /* recognised from the content */
    PDX_SEQUENCES_FASTA,
    PDX_SEQUENCES_GFA,
    PDX_SEQUENCES_CLUSTAL,
    PDX_SEQUENCES_STOCKHOLM,
    PDX_SEQUENCES_TEXT, /* the whole file is one segment, of the alphabet PDX_TEXT */
} pdx_sequence_format;

/* Takes "fasta", "fastq", "gfa", "xgfa", "clustal", "stockholm" or "text". */
bool pdx_sequence_format_named(const char *name, pdx_sequence_format *format, pdx_error *error);

/* Adds a file's segments, links and paths. Segment names are unique over all files. */
bool pdx_sequence_graph_read(pdx_sequence_graph *graph, const char *path,
                             pdx_sequence_format format, const pdx_progress *progress,
                             pdx_error *error);

/* What becomes of the alignments among the files. */
typedef struct pdx_alignment_sink {
    bool required; /* every file is one, even a FASTA without gaps */
    /* Adds one to the graph. */
    bool (*add)(const void *context, pdx_sequence_graph *graph, const pdx_alignment *alignment,
                const pdx_progress *progress, pdx_error *error);
    const void *context;
} pdx_alignment_sink;

/* pdx_sequence_graph_read, which refuses alignments, for a caller that can use them. */
bool pdx_sequence_graph_read_any(pdx_sequence_graph *graph, const char *path,
                                 pdx_sequence_format format, const pdx_alignment_sink *sink,
                                 const pdx_progress *progress, pdx_error *error);

void pdx_sequence_graph_free(pdx_sequence_graph *graph);

/* For the readers: makes a segment of the letters appended since the last one. */
bool pdx_sequence_graph_add_segment(pdx_sequence_graph *graph, pdx_span name, pdx_error *error);

/* The same for those of the letters that lie before `end`. */
bool pdx_sequence_graph_end_segment(pdx_sequence_graph *graph, pdx_span name, size_t end,
                                    pdx_error *error);

bool pdx_sequence_graph_add_link(pdx_sequence_graph *graph, pdx_link link, uint32_t overlap,
                                 pdx_error *error);

/* Makes a path of the steps pushed since the last one. */
bool pdx_sequence_graph_add_path(pdx_sequence_graph *graph, pdx_span name, pdx_error *error);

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
