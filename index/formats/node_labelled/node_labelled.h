/* Forests or digraphs with a label on each node, from any of their formats. */
#ifndef PDX_FORMATS_NODE_LABELLED_NODE_LABELLED_H
#define PDX_FORMATS_NODE_LABELLED_NODE_LABELLED_H

#include "index/base/digraph.h"
#include "index/base/names.h"
#include "index/formats/io/document.h"
#include "index/formats/taxonomies/term_names.h"

#define PDX_MAX_LABELLED_NODES UINT32_C(4000000000)

enum {
    PDX_MAX_TREE_NESTING = 10000000,  /* of Newick's parentheses and a glycan's branches */
    PDX_MAX_MARKUP_NESTING = 2000000, /* of XML's elements and DOT's subgraphs */
    PDX_MAX_COMMENT_NESTING = 100,
    PDX_MAX_GROUP_ARCS = 20000000, /* of DOT and KGML, besides two for each byte of the file */
};

typedef struct pdx_arc_label {
    size_t place;   /* in the document's text: of the label, or of the arc if it has none */
    uint32_t label; /* among the labels, or PDX_NONE */
} pdx_arc_label;

typedef PDX_VECTOR(pdx_arc_label) pdx_arc_labels;

/*
 * All zeros is empty. It holds trees, whose nodes are numbered in preorder, or digraphs, whose
 * nodes are numbered by first appearance. A digraph too is called a tree here. All text is UTF-8.
 */
typedef struct pdx_node_labelled {
    bool is_digraph;
    pdx_names labels;     /* the distinct ones */
    pdx_u32s node_labels; /* one for each node */
    pdx_u32s parents;     /* of trees: PDX_NONE for a root */
    pdx_u64s arcs;        /* of digraphs */
    pdx_texts node_names; /* the input's own ids; it ends at the last node that has one */
    /* Of glycans, unless their linkages are nodes: the distinct ones, and each node's plus 1, or 0.
     * That list too ends at the last node that has one, as does the next. */
    pdx_names linkages;
    pdx_u32s node_linkages;
    pdx_buffer termini; /* of motifs: by node, 't' for terminal, 'i' for internal, or 0 */
    pdx_texts tree_names;
    pdx_u32s tree_starts; /* each tree's first node, and then the number of nodes */
    pdx_names stems;      /* of the files so far */
    const char *format;   /* of those files, or "mixed" */
    size_t skipped;       /* records */
    /* With that option: one for each arc of DOT. */
    pdx_arc_labels arc_labels;
    pdx_term_names taxa; /* of names.dmp, until pdx_node_labelled_name_taxa */
    bool awaits_names;   /* the option `label` asks for those */
} pdx_node_labelled;

typedef struct pdx_node_labelled_options {
    const char *format; /* NULL to recognise it */
    const char *label;  /* the column, tag or attribute that labels a node; NULL for the usual */
    char separator;     /* of a table; 0 to recognise it */
    bool linkages;      /* a glycan's linkages are nodes too */
    bool skip_invalid;  /* note a malformed record, and go on */
    bool is_query;      /* a/b/c is a notation, and a digraph must be a forest and becomes one */
    bool is_motif; /* a query that may have wildcards and negations, and a table of them termini */
    const char *termini; /* in place of that table's: a t, i or f for each residue, or "none" */
    bool is_argument;    /* one query and no table, so it has no header and no columns */
    bool cannot_skip;    /* so errors do not offer it */
    bool prefers_names;  /* a table's column of names gives the usual labels */
    bool arc_labels;     /* keep the labels of DOT's edges too; not with skip_invalid */
} pdx_node_labelled_options;

#define PDX_NODE_LABELLED_FORMATS                                                                  \
    "newick, nexus, iupac, glycoct, kcf, xml, phyloxml, kgml, dot, obo, table, lineages or path"

/* PDX_BAD_ARGUMENT unless it is one of those. */
bool pdx_node_labelled_check_format(const char *name, pdx_error *error);

/* Adds the records of a file. "-" is standard input. */
bool pdx_node_labelled_read(pdx_node_labelled *into, const char *path,
                            const pdx_node_labelled_options *options, const pdx_progress *progress,
                            pdx_error *error);

/* The same for a document that is not yet converted to UTF-8. */
bool pdx_node_labelled_parse(pdx_node_labelled *into, pdx_document *document,
                             const pdx_node_labelled_options *options, pdx_error *error);

/* After the last file: if one was NCBI's names.dmp, its names become the labels. */
bool pdx_node_labelled_name_taxa(pdx_node_labelled *labelled,
                                 const pdx_node_labelled_options *options,
                                 const pdx_progress *progress, pdx_error *error);

void pdx_node_labelled_free(pdx_node_labelled *labelled);

static inline size_t pdx_node_labelled_trees(const pdx_node_labelled *labelled) {
    return labelled->tree_names.ends.count;
}

static inline pdx_span pdx_node_labelled_label(const pdx_node_labelled *labelled, size_t node) {
    return pdx_names_at(&labelled->labels, labelled->node_labels.items[node]);
}

/* Empty where it has none. */
static inline pdx_span pdx_node_labelled_name(const pdx_node_labelled *labelled, size_t node) {
    return node < labelled->node_names.ends.count ? pdx_texts_at(&labelled->node_names, node)
                                                  : pdx_span_of("");
}

/* With the option `arc_labels`. Empty where it has none. */
static inline pdx_span pdx_node_labelled_arc_label(const pdx_node_labelled *labelled, size_t arc) {
    uint32_t label = labelled->arc_labels.items[arc].label;
    return label == PDX_NONE ? pdx_span_of("") : pdx_names_at(&labelled->labels, label);
}

/* PDX_TOO_LARGE, which skip_invalid does not pass over, if `what` nest deeper than the limit. */
bool pdx_check_nesting(pdx_document *document, const char *place, size_t depth, size_t limit,
                       const char *what, pdx_error *error);

/* To its parent; empty where it has none. */
static inline pdx_span pdx_node_labelled_linkage(const pdx_node_labelled *labelled, size_t node) {
    const uint32_t id =
        node < labelled->node_linkages.count ? labelled->node_linkages.items[node] : 0;
    return id > 0 ? pdx_names_at(&labelled->linkages, id - 1) : pdx_span_of("");
}

static inline char pdx_node_labelled_terminus(const pdx_node_labelled *labelled, size_t node) {
    return (char)(node < labelled->termini.size ? labelled->termini.data[node] : 0);
}

/* Whether a graph of DOT starts here, after any comments. */
bool pdx_starts_dot(const char *text);

bool pdx_starts_nexus(const char *text);

/* Whether a whole tree of Newick starts here, after any comments, and nothing else could. */
bool pdx_starts_newick(const char *text);

#endif
