/*
 * The join index: which vertices reach which in every one of several digraphs. Every vertex reaches
 * itself. Georgiadis, Nikolopoulos and Palios, Join-reachability problems in directed graphs,
 * arXiv 1012.4938.
 *
 * Graphs count from 0, and a vertex is its id in pdx_join_vertices. Queries trust those ids.
 */
#ifndef PDX_JOIN_JOIN_H
#define PDX_JOIN_JOIN_H

#include "index/base/search_events.h"
#include "index/formats/digraphs/digraphs.h"
#include "index/store/kind.h"
#include "index/store/writer.h"

enum { PDX_JOIN_MAX_GRAPHS = 64 };

typedef struct pdx_join pdx_join;

extern const pdx_kind pdx_join_kind;

typedef enum pdx_join_method {
    PDX_JOIN_AUTO,
    PDX_JOIN_TREE,      /* layers and heavy paths: for a forest, however its arcs point */
    PDX_JOIN_COVER,     /* a cover by paths: for any graph */
    PDX_JOIN_SEARCH,    /* no decomposition */
    PDX_JOIN_PLANAR,    /* separator dipaths: for a graph that is planar but for a few vertices */
    PDX_JOIN_PLANAR_ST, /* two labels: for a planar graph with its sources and sinks outside */
    PDX_JOIN_LATTICE,   /* blocks: for a lattice or a partial lattice */
} pdx_join_method;

#define PDX_JOIN_METHODS "auto, tree, cover, planar, planar-st, lattice or search"

/* PDX_BAD_ARGUMENT unless it is one of those. */
bool pdx_join_method_named(pdx_span name, pdx_join_method *method, pdx_error *error);

typedef struct pdx_join_options {
    pdx_join_method methods[PDX_JOIN_MAX_GRAPHS];
    /* A structure that would pass it is left out, and queries search instead. */
    uint64_t max_memory;
} pdx_join_options;

uint64_t pdx_join_default_memory(const pdx_named_digraphs *input);

bool pdx_join_build(const pdx_named_digraphs *input, const pdx_join_options *options,
                    pdx_writer *writer, const pdx_progress *progress, pdx_error *error);

size_t pdx_join_graphs(const pdx_join *index);
const pdx_name_table *pdx_join_vertices(const pdx_join *index);

/*
 * The vertex of that name; or else, ascending, those that an ontology or a taxonomy calls so. The
 * run may lie in `room`, which holds one.
 */
pdx_run pdx_join_vertices_called(const pdx_join *index, pdx_span name, uint32_t *room);

/* The name of its term or taxon, or else its own. */
pdx_span pdx_join_label(const pdx_join *index, uint32_t vertex);

typedef struct pdx_join_standing {
    bool is_obsolete;
    pdx_span replaced_by, consider; /* an LF ends each of these ids */
} pdx_join_standing;

pdx_join_standing pdx_join_standing_of(const pdx_join *index, uint32_t vertex);

static inline uint64_t pdx_join_all_graphs(const pdx_join *index) {
    return UINT64_MAX >> (PDX_JOIN_MAX_GRAPHS - pdx_join_graphs(index));
}

/* One thread's scratch, for the graphs whose bits are set in `graphs`: at least one. */
typedef struct pdx_join_search pdx_join_search;

pdx_join_search *pdx_join_search_open(const pdx_join *index, uint64_t graphs, pdx_error *error);
void pdx_join_search_close(pdx_join_search *search);
size_t pdx_join_search_bytes(const pdx_join_search *search);

/* PDX_FOUND if `from` reaches `to` in each, and PDX_DONE if not. After PDX_PAUSED ask the same. */
pdx_event pdx_join_reach(pdx_join_search *search, uint32_t from, uint32_t to, pdx_error *error);

typedef enum pdx_join_direction { PDX_JOIN_PREDECESSORS, PDX_JOIN_SUCCESSORS } pdx_join_direction;

typedef struct pdx_join_query {
    pdx_join_direction direction;
    const uint32_t *targets; /* a vertex for each graph of the index; they must stay */
    uint64_t bookmark;       /* 0, or what pdx_join_bookmark gave for this query */
    bool only_counts;        /* the items of a run need not be there */
} pdx_join_query;

/* The vertices that reach each graph's target in it, or that each reaches, in a fixed order. */
void pdx_join_seek(pdx_join_search *search, const pdx_join_query *query);
pdx_event pdx_join_next(pdx_join_search *search, pdx_run *vertices, pdx_error *error);

/* From where a query goes on with the first vertex of the last run. */
uint64_t pdx_join_bookmark(const pdx_join_search *search);

/*
 * Fills an empty vector with the sorted arcs of a graph in which one vertex reaches another exactly
 * if it does in all graphs. With `steiner`, it has further vertices, numbered after the index's;
 * without, it is the smallest. The caller frees the vector, whether this succeeds or not.
 */
bool pdx_join_graph(const pdx_join *index, bool steiner, pdx_u64s *arcs, pdx_error *error);

#endif
