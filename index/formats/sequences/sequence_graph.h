/* A bidirected sequence graph as the input files give it. */
#ifndef PDX_FORMATS_SEQUENCES_SEQUENCE_GRAPH_H
#define PDX_FORMATS_SEQUENCES_SEQUENCE_GRAPH_H

#include "index/base/search_events.h"
#include "index/formats/io/lines.h"
#include "index/formats/sequences/alignment.h"

/* A step is a segment with an orientation: 2 * id, plus 1 on the reverse strand. */
enum { PDX_MAX_SEGMENTS = 1 << 30 };

typedef struct pdx_link {
    uint32_t from, to;
} pdx_link;

/* The visits of a step are the paths that pass it, in an order. This is one of them. */
typedef struct pdx_visit {
    uint32_t step, rank;
} pdx_visit;

/*
 * Paths that are too many to list, as index/mem/haplotypes/record.h encodes them, without samples.
 * The steps after the last record have no visits.
 */
typedef struct pdx_encoded_paths {
    pdx_buffer records;
    pdx_u64s record_ends;         /* by step */
    PDX_VECTOR(pdx_visit) firsts; /* of each path, and then of its reverse */
    uint64_t visits;              /* of all steps, so twice the steps of all paths */
} pdx_encoded_paths;

/* What the input says of the sequence that a path is a piece of. All zeros is a whole sequence. */
typedef struct pdx_path_origin {
    uint64_t start;       /* of the path on the sequence */
    uint32_t suffix_size; /* the bytes of the path's name after that of the sequence */
    bool lacks_end;       /* its name is to get "-END", once its letters are counted */
    bool is_reference;
} pdx_path_origin;

/* Where a segment lies on a named sequence, as the tags of rGFA say. */
typedef struct pdx_placement {
    uint64_t start;
    uint32_t segment;
    uint32_t sequence; /* in `placed_on`; PDX_NONE for a FASTA record, which is its own */
    bool is_reference;
} pdx_placement;

/* All zeros is an empty graph. */
typedef struct pdx_sequence_graph {
    pdx_names segments;
    /* While a file is read, `segments` has only its names, and lacks so many of earlier files. */
    size_t earlier_segments;
    pdx_buffer letters; /* the labels, one after another, as written */
    pdx_u64s label_ends;
    PDX_VECTOR(pdx_link) links;
    pdx_names paths;
    pdx_u32s steps; /* the paths, one after another */
    pdx_u64s path_ends;
    pdx_encoded_paths encoded;           /* if it has any, it has all, and `steps` is empty */
    PDX_VECTOR(pdx_path_origin) origins; /* of the first paths; those of the others are zeros */
    pdx_names reference_samples;
    PDX_VECTOR(pdx_placement) placements;
    pdx_names placed_on;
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
    PDX_SEQUENCES_GBZ,
    PDX_SEQUENCES_FASTG,
    PDX_SEQUENCES_PHYLIP,
    PDX_SEQUENCES_PHYLIP_SEQUENTIAL,
    PDX_SEQUENCES_PHYLIP_INTERLEAVED,
    PDX_SEQUENCES_NEXUS,
    PDX_SEQUENCES_MAF,
} pdx_sequence_format;

#define PDX_SEQUENCE_FORMATS                                                                       \
    "fasta, fastq, fastg, gfa, xgfa, gbz, clustal, stockholm, phylip, nexus, maf or text"

/* Takes those, and "phylip-sequential" and "phylip-interleaved". */
bool pdx_sequence_format_named(const char *name, pdx_sequence_format *format, pdx_error *error);

/* What becomes of input that cannot be indexed as it stands. All zeros are the defaults. */
typedef struct pdx_graph_rules {
    bool strict; /* it is refused, and not mended or left out with a note */
    bool has_overlap;
    uint32_t overlap; /* of the links for which the files give none */
} pdx_graph_rules;

#define PDX_STRICT_HELP "refuse input that would be mended or left out, such as an inexact link"
#define PDX_OVERLAP_HELP "the letters that a link's ends share, where the input does not say"

/* From the flags --strict and --overlap, which may be NULL. */
bool pdx_graph_rules_parse(bool strict, const char *overlap, pdx_graph_rules *rules,
                           pdx_error *error);

/* What becomes of the files that the caller makes a graph of: alignments and GBZ. */
typedef struct pdx_sequence_sink {
    bool required; /* every file is an alignment, even a FASTA without gaps */
    /* Each adds one to the graph. */
    bool (*add)(const void *context, pdx_sequence_graph *graph, const pdx_alignment *alignment,
                const pdx_progress *progress, pdx_error *error);
    bool (*add_gbz)(const void *context, pdx_sequence_graph *graph, pdx_source *source,
                    const pdx_progress *progress, pdx_error *error);
    const void *context;
} pdx_sequence_sink;

/* All zeros are the defaults. */
typedef struct pdx_sequence_reading {
    pdx_sequence_format format;
    pdx_graph_rules rules;
    const pdx_sequence_sink *sink; /* without one, those files are refused */
} pdx_sequence_reading;

/* Adds the files' segments, links and paths. If it fails, the graph can only be freed. */
bool pdx_sequence_graph_read(pdx_sequence_graph *graph, const char *const *paths, size_t count,
                             const pdx_sequence_reading *reading, const pdx_progress *progress,
                             pdx_error *error);

void pdx_sequence_graph_free(pdx_sequence_graph *graph);

/* The name of a segment of the file that is being read. */
static inline pdx_span pdx_new_segment_name(const pdx_sequence_graph *graph, size_t segment) {
    return pdx_names_at(&graph->segments, segment - graph->earlier_segments);
}

/* Adds a name as pdx_segment_name spells it. It must be new. */
bool pdx_add_segment_name(pdx_names *names, pdx_span written, pdx_error *error);

/* For the readers: makes a segment of the letters appended since the last one. */
bool pdx_sequence_graph_add_segment(pdx_sequence_graph *graph, pdx_span name, pdx_error *error);

/* The same for those of the letters that lie before `end`. */
bool pdx_sequence_graph_end_segment(pdx_sequence_graph *graph, pdx_span name, size_t end,
                                    pdx_error *error);

bool pdx_sequence_graph_add_link(pdx_sequence_graph *graph, pdx_link link, uint32_t overlap,
                                 pdx_error *error);

/* Makes a path of the steps pushed since the last one. */
bool pdx_sequence_graph_add_path(pdx_sequence_graph *graph, pdx_span name, pdx_error *error);

/* The same for those of the steps that lie before `end`. */
bool pdx_sequence_graph_end_path(pdx_sequence_graph *graph, pdx_span name, size_t end,
                                 pdx_error *error);

/* Of the path last added. */
bool pdx_sequence_graph_set_origin(pdx_sequence_graph *graph, pdx_path_origin origin,
                                   pdx_error *error);

static inline pdx_path_origin pdx_origin_of(const pdx_sequence_graph *graph, size_t path) {
    return path < graph->origins.count ? graph->origins.items[path] : (pdx_path_origin){0};
}

/* Adds the samples of a list that blanks separate. */
bool pdx_sequence_graph_mark_samples(pdx_sequence_graph *graph, pdx_span samples, pdx_error *error);

/* Makes a segment as pdx_sequence_graph_add_segment does, with a number for its name. */
bool pdx_sequence_graph_add_numbered(pdx_sequence_graph *graph, uint64_t number, pdx_error *error);

/* For a graph that would have both listed and encoded paths. Returns false. */
bool pdx_fail_mixed_paths(pdx_error *error);

void pdx_encoded_paths_free(pdx_encoded_paths *paths);

/*
 * For the readers: a segment's name as the graph keeps it. '<', '>' and spaces would corrupt a GAF
 * path, so they become %3C, %3E and %20. The result may lie in `scratch`.
 */
pdx_span pdx_segment_name(pdx_span written, pdx_buffer *scratch);

static inline pdx_run pdx_steps_of(const pdx_sequence_graph *graph, size_t path) {
    size_t start = path > 0 ? graph->path_ends.items[path - 1] : 0;
    return (pdx_run){graph->steps.items + start, graph->path_ends.items[path] - start};
}

/* The step on the same strand of the segment that `ids` has for this one's. */
static inline uint32_t pdx_step_among(const uint32_t *ids, uint32_t step) {
    return ids[step >> 1] << 1 | (step & 1);
}

static inline uint32_t pdx_overlap_of(const pdx_sequence_graph *graph, size_t link) {
    return graph->overlaps.count > 0 ? graph->overlaps.items[link] : 0;
}

static inline pdx_span pdx_label_of(const pdx_sequence_graph *graph, size_t segment) {
    pdx_name_list labels = {graph->letters.data, graph->label_ends.items, graph->label_ends.count};
    return pdx_name_at(&labels, segment);
}

#endif
