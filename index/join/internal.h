/*
 * The arrays of a join index.
 *
 * Each graph has two sides, for predecessors and for successors. A side puts the vertices in an
 * order in which each vertex's set, of predecessors or successors, is a few ranges. A decomposition
 * is a way to find that order and those ranges. A query for two graphs is then range reporting in
 * the plane, whatever their classes are. Only in a planar side does a vertex have several places,
 * and then a set may hold it in more than one of its ranges.
 */
#ifndef PDX_JOIN_INTERNAL_H
#define PDX_JOIN_INTERNAL_H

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
    uint64_t paths; /* in the larger of its covers; if it is planar, its apices */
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
 * before them. In a cover or a planar side: its ranges from `begin` to `end`. In a lattice: the
 * local sets of its tops from `begin` to `end`.
 */
typedef struct join_set {
    uint32_t begin, end;
    uint32_t next; /* or PDX_NONE */
    uint32_t size; /* in places */
} join_set;

enum { JOIN_MAX_TREE_RANGES = 40 };

/* A vertex's two labels in a planar st-graph. Its set is the vertices with no higher ones. */
typedef struct join_point {
    uint32_t labels[2];
} join_point;

/*
 * The points of a side are a k-d tree. A range of over JOIN_LEAF places has its median in the
 * middle: by the first label in the whole, and then by the two in turn.
 */
enum { JOIN_LEAF = 8 };

typedef struct join_side {
    pdx_join_method method;
    pdx_digraph arcs;       /* from each component to its neighbours on this side */
    size_t width;           /* the number of places */
    const uint32_t *order;  /* the vertices; in the order of the components if it is searched */
    const uint32_t *places; /* by vertex */
    const join_set *sets;   /* by vertex; NULL if it is searched or has points */
    join_ranges ranges;     /* those of all sets, or of all local sets */
    const uint32_t *place_starts; /* if planar: by vertex, into `places`, where its own ascend */
    const join_point *points;     /* if planar-st: by place */
    /* If a lattice: for each block that a set meets, the last place of it that the set holds. */
    const uint32_t *tops;
    size_t top_count;
    const uint32_t *local_starts; /* by such a place, into `ranges`: its set within its block */
} join_side;

static inline bool join_is_searched(const join_side *side) {
    return side->method == PDX_JOIN_SEARCH;
}

/* Whether it is a method for a class that must first be recognised. Files of format 1 have none. */
static inline bool join_is_special(uint64_t method) {
    return method > PDX_JOIN_SEARCH;
}

static inline pdx_run join_places_of(const join_side *side, size_t vertex) {
    const uint32_t *starts = side->place_starts;
    return starts ? (pdx_run){side->places + starts[vertex], starts[vertex + 1] - starts[vertex]}
                  : (pdx_run){side->places + vertex, 1};
}

/*
 * By direction: which of the first 64 hubs are in a component's set, and where its other hubs
 * start.
 */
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
    /* If the inner side is planar, an outer place is several points: where they start. Or NULL. */
    const uint32_t *point_starts;
    /* By vertex, the ranges of its outer set that hold any of its inner set; or none, for all. */
    const uint32_t *useful_starts; /* or NULL */
    join_ranges useful;
} join_pair;

/* Zeros where the inputs say nothing of their vertices. */
typedef struct join_terms {
    pdx_name_table aliases;
    const uint32_t *starts, *vertices; /* by alias, the vertices that it may mean */
    const uint32_t *labels;            /* by vertex, an alias plus 1, or 0 */
    pdx_run obsolete;                  /* ascending vertices */
    pdx_name_list replacements;        /* as in pdx_term_names */
} join_terms;

struct pdx_join {
    const join_settings *settings;
    pdx_name_table vertices;
    pdx_name_list names; /* of the graphs */
    join_graph graphs[PDX_JOIN_MAX_GRAPHS];
    join_pair pairs[2];
    join_terms terms;
};

static inline size_t join_vertex_count(const pdx_join *index) {
    return index->vertices.list.count;
}

static inline uint32_t join_width(const join_graph *graph, size_t component) {
    return graph->component_starts[component + 1] - graph->component_starts[component];
}

/* The `open` of the kind. */
bool join_open(void *view, const pdx_store *store, pdx_error *error);

bool join_open_terms(pdx_join *index, const pdx_store *store, pdx_error *error);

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

/* Whether they hold any of a few ascending places. */
static inline bool join_ranges_hold_any(join_ranges ranges, pdx_run places) {
    for (size_t r = 0, p = 0; r < ranges.count && p < places.count;) {
        bool is_before = places.items[p] < ranges.items[r].begin;
        bool is_after = places.items[p] >= ranges.items[r].end;
        if (!(is_before | is_after))
            return true;
        p += is_before;
        r += is_after;
    }
    return false;
}

/* Of a tree, a cover or a planar side. `room` has JOIN_MAX_TREE_RANGES ranges, and may be used. */
static inline join_ranges join_ranges_of(const join_side *side, uint32_t vertex, join_range *room) {
    const join_set *set = &side->sets[vertex];
    if (side->method != PDX_JOIN_TREE)
        return (join_ranges){side->ranges.items + set->begin, set->end - set->begin};
    size_t first = JOIN_MAX_TREE_RANGES;
    for (; first > 0 && vertex != PDX_NONE; vertex = side->sets[vertex].next)
        room[--first] = (join_range){side->sets[vertex].begin, side->sets[vertex].end};
    return (join_ranges){room + first, JOIN_MAX_TREE_RANGES - first};
}

/* Of a lattice. */
static inline join_ranges join_local_set(const join_side *side, size_t top) {
    const uint32_t *starts = side->local_starts;
    return (join_ranges){side->ranges.items + starts[top], starts[top + 1] - starts[top]};
}

/* Whether the vertex's set holds the member, in a side that is not searched. */
bool join_set_holds(const join_side *side, uint32_t vertex, uint32_t member);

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
