/*
 * The arrays of a paths index, and the state of a search.
 *
 * A node's upward string is the labels from it up to its root. Nodes with equal strings are a
 * class, and the classes are in the order of their strings: the leaves of the forest's suffix tree.
 * The nodes at which a path ends are one range of classes. Within a class the nodes are in
 * preorder, and a node's reach is the longest path that ends at it and starts at another node than
 * for its predecessor. So the nodes of a range whose reach is at least L give each start of L
 * labels once.
 */
#ifndef PDX_PATHS_INTERNAL_H
#define PDX_PATHS_INTERNAL_H

#include "index/base/sort.h"
#include "index/paths/paths.h"

enum { PATHS_MAX_LISTED = 16 };

typedef enum paths_shape { PATHS_FOREST, PATHS_DAG, PATHS_CYCLIC, PATHS_SPANNING } paths_shape;

typedef struct paths_settings {
    uint64_t shape;
    uint64_t linkages;
    uint64_t listed; /* the starts of paths with up to this many labels are stored */
    uint64_t arcs, depth, skipped;
    uint64_t path_letters; /* in all root-to-leaf paths: the paper's text */
    char format[16];
} paths_settings;

/* The starts of all paths of one length, ascending for each path. */
typedef struct paths_list {
    const uint32_t *offsets; /* by class */
    const uint32_t *starts;
} paths_list;

enum { PATHS_NEAR_CHILDREN = 31 };

/* What a glycan's node has beside its label. */
typedef struct paths_residue {
    uint32_t linkage; /* to its parent, plus 1; or 0 */
    /* Bit k says that the node k + 1 further on is a child. The top bit says that others follow. */
    uint32_t children;
} paths_residue;

struct pdx_paths {
    const paths_settings *settings;
    size_t nodes;
    pdx_name_table labels;
    const uint32_t *node_labels;
    pdx_name_list node_names, tree_names;
    const uint32_t *tree_starts;
    /* Of glycans, unless their linkages are nodes or the index is older than these. */
    pdx_name_list linkages;
    const paths_residue *residues; /* by node, or NULL */

    /* A forest. */
    const uint32_t *parents;
    const uint32_t *ids;  /* by place in preorder; NULL where that is the id */
    pdx_range_min depths; /* by place in preorder */
    size_t classes;
    const uint32_t *label_classes; /* offsets: the classes whose strings start with each label */
    const uint32_t *class_parents; /* the class of the rest of the string, plus 1; 0 for a root */
    paths_list lists[PATHS_MAX_LISTED];
    /* The nodes whose reach passes `listed`, as places in preorder, with their reach inverted. */
    const uint32_t *deep_offsets; /* by class */
    const uint32_t *deep_ends;
    pdx_range_min deep_reach;

    /* A digraph. */
    pdx_digraph labelled; /* from each label to its nodes */
    pdx_digraph inward;
    pdx_digraph outward;        /* with cycles only */
    const uint32_t *components; /* likewise */
};

static inline bool paths_is_glycan_format(const char *format) {
    return pdx_span_is_any(pdx_span_of(format), "iupac glycoct kcf");
}

static inline bool paths_is_forest(const pdx_paths *index) {
    return index->settings->shape == PATHS_FOREST || index->settings->shape == PATHS_SPANNING;
}

/* Parents come before their children. */
typedef struct paths_forest {
    size_t count, label_count;
    const uint32_t *parents, *labels;
    const uint32_t *ids; /* as in pdx_paths */
} paths_forest;

typedef struct paths_classes {
    size_t count;
    uint32_t *order;  /* the nodes by class */
    uint32_t *starts; /* of the classes, in `order` */
    uint32_t *of;     /* by node */
} paths_classes;

/* Free the three arrays whether this succeeds or not. */
bool paths_find_classes(const paths_forest *forest, paths_classes *classes, pdx_error *error);

/*
 * Writes the sections that search a forest, within `room` bytes if it can, and fills the settings.
 */
bool paths_add_forest(const paths_forest *forest, size_t room, paths_settings *settings,
                      pdx_writer *writer, const pdx_progress *progress, pdx_error *error);

/* What is known of a node of the query. */
typedef struct paths_match {
    uint32_t label;      /* PDX_NONE if it, or one above it, is not in the index */
    uint32_t length;     /* of its path */
    uint32_t begin, end; /* in a forest: the classes at which that path ends */
} paths_match;

/* A node on the path that is being tried in a digraph. */
typedef struct paths_trial {
    size_t entry; /* in `layers` */
    uint32_t arc; /* the next one to try */
} paths_trial;

typedef enum paths_stage { PATHS_BEGIN, PATHS_GATHER, PATHS_BACKTRACK, PATHS_ENDED } paths_stage;

struct pdx_paths_search {
    const pdx_paths *index;
    const pdx_paths_step *steps;
    PDX_VECTOR(paths_match) matches; /* the first `count` steps are matched */
    pdx_u32s leaves;
    size_t work; /* since the last pause */

    /* The leaf that is being searched. */
    uint32_t leaf;
    uint64_t from;
    paths_stage stage;
    size_t cursor;
    pdx_u32s gathered;

    /* In a digraph, layer k is the nodes from which a walk spells the last k + 1 labels. */
    uint32_t step;   /* of the last layer */
    bool may_repeat; /* a node in a walk, so all layers are kept */
    pdx_u32s layers;
    pdx_u64s layer_ends;
    pdx_buffer verdicts; /* by entry of `layers` */
    PDX_VECTOR(paths_trial) trials;
    uint64_t *on_path; /* a bit for each node */

    /*
     * The trees that hold the paths of the leaves before `tree_leaf`, and those that hold its too.
     */
    size_t tree_leaf;
    uint64_t first_tree;
    pdx_u32s candidates, kept;
    size_t candidate;
    pdx_run unread;
};

/* Ends the leaf with those of its ascending starts that are wanted. */
static inline pdx_event paths_give(pdx_paths_search *search, const uint32_t *starts, size_t count,
                                   pdx_run *run) {
    size_t first = search->from > 0 ? pdx_lower_bound(starts, 0, count, search->from) : 0;
    search->stage = PATHS_ENDED;
    if (first == count)
        return PDX_DONE;
    *run = (pdx_run){starts + first, count - first};
    return PDX_FOUND;
}

/* Sets the classes of a match. `above` is NULL for a root of the query. */
void paths_match_classes(const pdx_paths *index, const paths_match *above, paths_match *match);

/* pdx_paths_next_starts for a leaf that is matched, and all of whose labels are known. */
pdx_event paths_starts_in_forest(pdx_paths_search *search, const paths_match *match, pdx_run *run,
                                 pdx_error *error);
pdx_event paths_next_in_digraph(pdx_paths_search *search, pdx_run *run, pdx_error *error);

#endif
