/*
 * The paths index: where the root-to-leaf paths of a query tree occur in a labelled forest or
 * digraph. A path occurs at a node if a simple path from that node spells its labels.
 * Liu, Chang and Chao, An optimal algorithm for querying tree structures and its applications in
 * bioinformatics, SIGMOD Record 2004.
 *
 * Nodes and trees count from 0, and the nodes of a tree follow each other.
 */
#ifndef PDX_PATHS_PATHS_H
#define PDX_PATHS_PATHS_H

#include "index/base/search_events.h"
#include "index/formats/node_labelled/node_labelled.h"
#include "index/store/kind.h"
#include "index/store/writer.h"

typedef struct pdx_paths pdx_paths;

extern const pdx_kind pdx_paths_kind;

typedef struct pdx_paths_options {
    bool spanning_tree;  /* index a depth-first forest of the digraphs in their place */
    bool linkages;       /* as the input was read, for `info` */
    size_t bytes_a_node; /* within which the answers to short paths are stored; 0 for the default */
} pdx_paths_options;

bool pdx_paths_build(const pdx_node_labelled *input, const pdx_paths_options *options,
                     pdx_writer *writer, const pdx_progress *progress, pdx_error *error);

size_t pdx_paths_nodes(const pdx_paths *index);

/* The texts live as long as the index. */
typedef struct pdx_paths_node {
    pdx_span label;
    pdx_span name; /* empty where the input gave it none */
    pdx_span tree;
    pdx_span linkage; /* to the parent, in a glycan whose linkages are no nodes; or else empty */
    uint32_t parent;  /* PDX_NONE for a root, and in a digraph */
} pdx_paths_node;

/* `id` must be below pdx_paths_nodes. */
pdx_paths_node pdx_paths_node_of(const pdx_paths *index, uint32_t id);

pdx_span pdx_paths_tree_name(const pdx_paths *index, size_t tree);

size_t pdx_paths_tree_of(const pdx_paths *index, uint32_t id);
bool pdx_paths_has_linkages(const pdx_paths *index);
bool pdx_paths_has_cycles(const pdx_paths *index);

/* All arcs, in a forest from parent to child. Free the graph whether this succeeds or not. */
bool pdx_paths_digraph(const pdx_paths *index, pdx_digraph *graph, pdx_error *error);

/* A node of a query. Its parent comes before it, or is PDX_NONE. */
typedef struct pdx_paths_step {
    pdx_span label;
    uint32_t parent;
} pdx_paths_step;

/* One thread's scratch, for one query after another. */
typedef struct pdx_paths_search pdx_paths_search;

pdx_paths_search *pdx_paths_search_open(const pdx_paths *index, pdx_error *error);
void pdx_paths_search_close(pdx_paths_search *search);
size_t pdx_paths_search_bytes(const pdx_paths_search *search);

/* The steps must stay until the next query. Leaves count from 0, in the order of the steps. */
bool pdx_paths_set_query(pdx_paths_search *search, const pdx_paths_step *steps, size_t count,
                         size_t *leaves, pdx_error *error);

/* The nodes, in ascending order from the id `from` on, at which a leaf's path starts. */
void pdx_paths_seek_starts(pdx_paths_search *search, size_t leaf, uint64_t from);
pdx_event pdx_paths_next_starts(pdx_paths_search *search, pdx_run *starts, pdx_error *error);

/* The trees, from the number `from` on, that hold the path of every leaf. */
void pdx_paths_seek_trees(pdx_paths_search *search, uint64_t from);
pdx_event pdx_paths_next_trees(pdx_paths_search *search, pdx_run *trees, pdx_error *error);

/* Where in its tree a node must lie. A terminal one is a leaf or the root. */
typedef enum pdx_paths_place { PDX_ANYWHERE, PDX_TERMINAL, PDX_INTERNAL_NODE } pdx_paths_place;

/* A node of a motif: a query that must lie whole in a tree. docs/paths.md has the wildcards. */
typedef struct pdx_motif_node {
    pdx_span label;
    pdx_span linkage; /* to the parent; empty for any */
    uint32_t parent;  /* it comes before the node; PDX_NONE for the first node, and only for that */
    pdx_paths_place place;
} pdx_motif_node;

typedef PDX_VECTOR(pdx_motif_node) pdx_motif_nodes;

/* Replaces `nodes` with one tree of a forest that was read as motifs. They point into it. */
bool pdx_motif_of(const pdx_node_labelled *forest, size_t tree, pdx_motif_nodes *nodes,
                  pdx_error *error);

/* One thread's scratch, for one motif after another. */
typedef struct pdx_motif_search pdx_motif_search;

/* With `possible`, what is unknown in the index may be what a motif asks for. A digraph refuses. */
pdx_motif_search *pdx_motif_search_open(const pdx_paths *index, bool possible, pdx_error *error);
void pdx_motif_search_close(pdx_motif_search *search);
size_t pdx_motif_search_bytes(const pdx_motif_search *search);

bool pdx_motif_search_begin(pdx_motif_search *search, const pdx_motif_node *nodes, size_t count,
                            pdx_error *error);

/* Passes over the nodes before that id, or before that tree. */
void pdx_motif_search_skip_to(pdx_motif_search *search, uint64_t id);
void pdx_motif_search_skip_to_tree(pdx_motif_search *search, uint64_t tree);

/* The next node, in ascending order, at which the motif lies with its root. */
pdx_event pdx_motif_search_next(pdx_motif_search *search, uint32_t *id, pdx_error *error);

/* Appends the nodes on which the motif lies there, in one of the ways that it can. */
bool pdx_motif_search_nodes(pdx_motif_search *search, pdx_u32s *ids, pdx_error *error);

#endif
