/* The stages of building a join index. The index owns each array that they put into it. */
#ifndef PDX_JOIN_BUILDING_H
#define PDX_JOIN_BUILDING_H

#include "index/join/parts.h"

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

bool join_lay_out_tree(join_layout *layout, pdx_error *error);
bool join_lay_out_cover(join_layout *layout, pdx_error *error);

/*
 * Each takes what it uses off `room`, and leaves the index as it was where that does not suffice.
 * Labels are also given up if they take too long to find.
 */
bool join_find_labels(join_graph *graph, size_t *room, pdx_error *error);
bool join_build_pair(pdx_join *index, pdx_join_direction direction, size_t *room, pdx_error *error);

bool join_write(const pdx_join *index, pdx_writer *writer, pdx_error *error);

#endif
