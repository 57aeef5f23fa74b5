/*
 * A sequence graph while its files are read. Much can be settled only after the last of them: whose
 * letters a segment has, what it is called, and which links can be used. See graph_finish.h.
 */
#ifndef PDX_FORMATS_SEQUENCES_GRAPH_DRAFT_H
#define PDX_FORMATS_SEQUENCES_GRAPH_DRAFT_H

#include "index/formats/sequences/sequence_graph.h"

typedef enum pdx_segment_source {
    PDX_FROM_OTHER,
    PDX_FROM_FASTA,
    PDX_FROM_GRAPH
} pdx_segment_source;

typedef struct pdx_draft_file {
    const char *name;
    pdx_segment_source source;
    pdx_names segments; /* of this file alone; the present file's are still in the graph */
    size_t first_segment, segment_count, first_link;
    bool has_bare_segments;
} pdx_draft_file;

/* What a file says of a link's overlap. */
typedef enum pdx_overlap_kind {
    PDX_OVERLAP_GIVEN,
    PDX_OVERLAP_NOT_GIVEN,
    PDX_OVERLAP_INEXACT, /* it has mismatches, insertions or deletions */
} pdx_overlap_kind;

typedef struct pdx_link_source {
    uint32_t line : 30;
    uint32_t kind : 2;
} pdx_link_source;

/* A segment whose letters are in another file. Until then its label is empty. */
typedef struct pdx_bare_segment {
    uint64_t line;
    uint64_t length; /* or 0 if that is not given */
    uint32_t segment, file;
} pdx_bare_segment;

typedef struct pdx_graph_draft {
    pdx_sequence_graph *graph;
    pdx_graph_rules rules;
    const pdx_progress *progress;
    PDX_VECTOR(pdx_draft_file) files;
    PDX_VECTOR(pdx_link_source) links; /* of the graph's first links */
    PDX_VECTOR(pdx_bare_segment) bare_segments;
    pdx_texts path_overlaps;   /* as P lines have them */
    pdx_u32s overlapped_paths; /* whose those are */
    pdx_u64s cuts;             /* the places in the graph's steps at which a path is to be split */
    pdx_texts found_files;     /* the paths of inputs that the caller did not name */
} pdx_graph_draft;

/* The graph may hold earlier inputs. Call pdx_draft_free whether this succeeds or not. */
bool pdx_draft_open(pdx_graph_draft *draft, pdx_sequence_graph *graph, pdx_graph_rules rules,
                    const pdx_progress *progress, pdx_error *error);
void pdx_draft_free(pdx_graph_draft *draft);

/* A reader runs between these two. The name must outlive the draft. */
bool pdx_draft_begin_file(pdx_graph_draft *draft, const char *name, pdx_error *error);
void pdx_draft_end_file(pdx_graph_draft *draft);

static inline pdx_draft_file *pdx_draft_present(const pdx_graph_draft *draft) {
    return &draft->files.items[draft->files.count - 1];
}

/* A segment of one of the files before the present one. */
bool pdx_draft_find_earlier(const pdx_graph_draft *draft, pdx_span name, uint32_t *segment);

bool pdx_draft_add_link(pdx_graph_draft *draft, pdx_link link, uint32_t overlap,
                        pdx_overlap_kind kind, uint64_t line, pdx_error *error);

/* Gives the links that were added to the graph directly a source too. */
bool pdx_draft_list_links(pdx_graph_draft *draft, pdx_error *error);

const pdx_draft_file *pdx_draft_file_of_link(const pdx_graph_draft *draft, size_t link);

/* As pdx_lines_locate and pdx_lines_note, for a file that has been closed. */
static inline bool pdx_draft_locate(const pdx_draft_file *file, uint64_t line, pdx_error *error) {
    return pdx_lines_locate(&(pdx_lines){.name = file->name}, line, error);
}

#define pdx_draft_note(draft, file, ...)                                                           \
    pdx_lines_note(&(pdx_lines){.name = (file)->name, .progress = (draft)->progress}, __VA_ARGS__)

#endif
