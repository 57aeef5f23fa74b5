/*
 * The arrays of a join index.
 *
 * Each graph has two sides, for predecessors and for successors. A side puts the vertices in an
 * order in which each strongly connected component is contiguous, and each vertex's set, of
 * predecessors or successors, is a few ranges. A decomposition is a way to find that order and
 * those ranges. A query for two graphs is then range reporting in the plane, whatever their classes
 * are.
 */
#ifndef PDX_JOIN_PARTS_H
#define PDX_JOIN_PARTS_H

#include "index/join/join.h"

/* Of the graph of components. Those without arcs do not count. */
typedef enum join_class {
    JOIN_PATH,
    JOIN_UNORIENTED_PATH,
    JOIN_OUT_TREE,
    JOIN_IN_TREE,
    JOIN_UNORIENTED_TREE,
    JOIN_GENERAL,
} join_class;

typedef struct join_settings {
    uint64_t max_memory;
    uint64_t outer;         /* of the graphs 0 and 1, the one along which their pairs run */
    uint64_t has_pair[2];   /* by direction */
    uint64_t has_useful[2]; /* likewise */
} join_settings;

typedef struct join_graph_settings {
    uint64_t shape, is_forest; /* a join_class, and whether it has several such parts */
    uint64_t vertices, arcs, components;
    uint64_t methods[2]; /* by direction */
    uint64_t has_labels;
    uint64_t paths; /* in the larger of its covers */
    char format[16];
} join_graph_settings;

typedef struct join_range {
    uint32_t begin, end;
} join_range;

/* Ascending and disjoint. */
typedef struct join_ranges {
    const join_range *items;
    size_t count;
} join_ranges;

/*
 * In a tree: the places from `begin` to `end`, and all of the set of the vertex `next`, which lies
 * before them. In a cover: the side's ranges from `begin` to `end`.
 */
typedef struct join_set {
    uint32_t begin, end;
    uint32_t next; /* or PDX_NONE */
    uint32_t size; /* in vertices */
} join_set;

enum { JOIN_MAX_TREE_RANGES = 40 };

typedef struct join_side {
    pdx_join_method method;
    pdx_digraph arcs;       /* from each component to its neighbours on this side */
    const uint32_t *order;  /* the vertices; in the order of the components if it is searched */
    const uint32_t *places; /* by vertex */
    const join_set *sets;   /* by vertex; NULL if it is searched */
    join_ranges ranges;     /* of a cover: those of all sets */
} join_side;

/* By direction: which of the first 64 hubs are in a component's set, and where its other hubs
 * start. */
typedef struct join_label {
    uint64_t masks[2];
    uint32_t starts[2];
} join_label;

typedef struct join_graph {
    const join_graph_settings *settings;
    const uint32_t *components;       /* by vertex, in topological order */
    const uint32_t *component_starts; /* their sizes, as offsets */
    join_side sides[2];
    const join_label *labels; /* by component, and one more; or NULL */
    const uint32_t *hubs[2];
} join_graph;

/*
 * A range tree over the vertices as points: a place in the outer graph, and one in the inner. Row 0
 * has the inner place at each outer place. Each further row has the same, sorted within blocks.
 */
typedef struct join_pair {
    const uint32_t *rows; /* or NULL */
    size_t width;
    /* By vertex, the ranges of its outer set that hold any of its inner set; or none, for all. */
    const uint32_t *useful_starts; /* or NULL */
    join_ranges useful;
} join_pair;

struct pdx_join {
    const join_settings *settings;
    pdx_name_table vertices;
    pdx_name_list names; /* of the graphs */
    join_graph graphs[PDX_JOIN_MAX_GRAPHS];
    join_pair pairs[2];
};

static inline size_t join_vertex_count(const pdx_join *index) {
    return index->vertices.list.count;
}

static inline uint32_t join_width(const join_graph *graph, size_t component) {
    return graph->component_starts[component + 1] - graph->component_starts[component];
}

/* The `open` of the kind. */
bool join_open(void *view, const pdx_store *store, pdx_error *error);

const char *join_class_name(const join_graph_settings *settings);

/* The first range from `from` on that ends after `place`, or their count. */
static inline size_t join_range_after(join_ranges ranges, size_t from, uint32_t place) {
    size_t count = ranges.count - from;
    for (; count > 1; count -= count / 2)
        from += ranges.items[from + count / 2 - 1].end <= place ? count / 2 : 0;
    return from + (count == 1 && ranges.items[from].end <= place);
}

static inline bool join_ranges_hold(join_ranges ranges, uint32_t place) {
    size_t at = join_range_after(ranges, 0, place);
    return at < ranges.count && ranges.items[at].begin <= place;
}

/* Of a side that is not searched. `room` has JOIN_MAX_TREE_RANGES ranges, and may be used. */
static inline join_ranges join_ranges_of(const join_side *side, uint32_t vertex, join_range *room) {
    const join_set *set = &side->sets[vertex];
    if (side->method == PDX_JOIN_COVER)
        return (join_ranges){side->ranges.items + set->begin, set->end - set->begin};
    size_t first = JOIN_MAX_TREE_RANGES;
    for (; first > 0 && vertex != PDX_NONE; vertex = side->sets[vertex].next)
        room[--first] = (join_range){side->sets[vertex].begin, side->sets[vertex].end};
    return (join_ranges){room + first, JOIN_MAX_TREE_RANGES - first};
}

/* Whether one component reaches another, in a graph that has labels. */
bool join_labels_reach(const join_graph *graph, uint32_t from, uint32_t to);

enum { JOIN_FIRST_BLOCK = 32 };

size_t join_pair_rows(size_t width);

/* A place in the outer order, and how far the block that starts there has been read. */
typedef struct join_cursor {
    uint32_t place, offset;
} join_cursor;

/*
 * Moves the cursor towards the outer place `end`, and gives inner places that it passes, `most` at
 * most. If `are_held`, the inner ranges hold all of them; otherwise each needs a test. Over a whole
 * range it gives every place that they hold.
 */
pdx_run join_pair_step(const join_pair *pair, join_ranges inner, uint32_t end, size_t most,
                       join_cursor *cursor, bool *are_held);

#endif
