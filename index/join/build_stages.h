/* The stages of building a join index. The index owns each array that they put into it. */
#ifndef PDX_JOIN_BUILD_STAGES_H
#define PDX_JOIN_BUILD_STAGES_H

#include "index/base/bit_vector.h"
#include "index/join/internal.h"

/* Sets the shape of the graph of components. */
bool join_classify(const join_graph *graph, join_graph_settings *settings, pdx_error *error);

/* The task of a decomposition. It works on components, each as wide as it has vertices. */
typedef struct join_layout {
    const join_graph *graph;
    pdx_join_direction direction;
    size_t count;
    size_t room; /* in bytes, for the ranges */
    /* Its results. */
    uint32_t *starts; /* the first place of each */
    join_set *sets;   /* `next` is a component */
    PDX_VECTOR(join_range) ranges;
    size_t paths;
    bool is_too_large;
} join_layout;

/* The components in an order in which each follows all others of its set. */
static inline uint32_t join_nth(const join_layout *layout, size_t i) {
    return (uint32_t)(layout->direction == PDX_JOIN_PREDECESSORS ? i : layout->count - 1 - i);
}

/* Makes room for the results. Free it whether this succeeds or not; that leaves its ranges. */
bool join_layout_begin(join_layout *layout, const join_graph *graph, pdx_join_direction direction,
                       size_t room, pdx_error *error);
void join_layout_free(join_layout *layout);

bool join_lay_out_tree(join_layout *layout, pdx_error *error);
bool join_lay_out_cover(join_layout *layout, pdx_error *error);

/* About as many entries, or ranges, as one side of a planar graph of that size needs. */
static inline size_t join_few_entries(const join_graph *graph) {
    size_t count = graph->settings->components;
    return count * pdx_bits_for(count);
}

/* The task of a special method: both sides of a graph that may not be of its class. */
typedef struct join_attempt {
    join_graph *graph;
    const pdx_name_list *names; /* of the vertices */
    const uint32_t *members;    /* the vertices, by component */
    size_t room;
    bool is_forced; /* so that it is worth any time */
    /* Its results. The sides may be partly filled where it fails. */
    size_t bytes, apices;
    bool is_too_large;
    pdx_error objection; /* if its status is set, why the graph is not of the class */
} join_attempt;

bool join_try_planar(join_attempt *attempt, pdx_error *error);
bool join_try_planar_st(join_attempt *attempt, pdx_error *error);
bool join_try_lattice(join_attempt *attempt, pdx_error *error);

/* A vertex of the component, for a message. */
static inline pdx_excerpt join_show(const join_attempt *attempt, size_t component) {
    return pdx_excerpt_of(
        pdx_name_at(attempt->names, attempt->members[attempt->graph->component_starts[component]]));
}

/* Turns sets by component into those of the side. */
bool join_share_sets(const join_attempt *attempt, const join_set *by_component, join_side *side,
                     pdx_error *error);

/* Frees all but the arcs. */
void join_side_clear(join_side *side);

/*
 * Settles the graph's methods, and fills its sides if they are special. With `is_left_out`, a
 * special method that was asked for did not fit in `room`, and the graph is to get a cover.
 */
bool join_choose(join_graph *graph, join_graph_settings *settings, const pdx_name_list *names,
                 pdx_join_method asked, size_t *room, bool *is_left_out, pdx_error *error);

/*
 * Each takes what it uses off `room`, and leaves the index as it was where that does not suffice.
 * Labels are also given up if they take too long to find.
 */
bool join_find_labels(join_graph *graph, size_t *room, pdx_error *error);
bool join_build_pair(pdx_join *index, pdx_join_direction direction, size_t *room, pdx_error *error);

bool join_write(const pdx_join *index, pdx_writer *writer, pdx_error *error);
bool join_write_terms(const pdx_named_digraphs *input, pdx_writer *writer,
                      const pdx_progress *progress, pdx_error *error);

#endif
