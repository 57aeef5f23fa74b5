/*
 * What the readers of this folder share. A reader drafts a record, with its nodes in any order, and
 * then commits or rejects it. So a malformed record leaves nothing behind.
 */
#ifndef PDX_FORMATS_NODE_LABELLED_READER_H
#define PDX_FORMATS_NODE_LABELLED_READER_H

#include "index/formats/node_labelled/node_labelled.h"

typedef struct draft_node {
    uint32_t parent;
    uint32_t label, name, linkage; /* places in `texts`, or PDX_NONE */
    char terminus;
} draft_node;

typedef struct node_labelled_reader {
    pdx_node_labelled *into;
    const pdx_node_labelled_options *options;
    pdx_document *document;
    pdx_error *error;
    pdx_span stem;  /* names the records that have no name */
    size_t records; /* committed or rejected */
    bool last_was_numbered;
    bool met_label;                       /* the one of the options */
    bool may_note_hash, may_note_comment; /* about a # of DOT */
    uint64_t expanded;                    /* members and arcs of groups */
    PDX_VECTOR(draft_node) nodes;
    pdx_u64s arcs;
    pdx_texts texts;
} node_labelled_reader;

#define reader_fail(reader, place, ...)                                                            \
    pdx_document_fail((reader)->document, (place), (reader)->error, __VA_ARGS__)
#define reader_expected(reader, place, what)                                                       \
    reader_fail((reader), (place), "expected %s, found %s", (what), pdx_found_at(place).text)

#define WILDCARD_LINKAGE                                                                           \
    "the linkage (%s) is a wildcard, which is not supported here; 'pathdex paths match' takes "    \
    "it. To find it as it is written, give "                                                       \
    "the path as a/b/c"

static inline pdx_span reader_text(const node_labelled_reader *reader) {
    return pdx_document_text(reader->document);
}

static inline bool reader_check_nesting(node_labelled_reader *reader, const char *place,
                                        size_t depth, size_t limit, const char *what) {
    return pdx_check_nesting(reader->document, place, depth, limit, what, reader->error);
}

/* PDX_TOO_LARGE once groups stand for too much. Call it before `count` arcs or members are made. */
bool reader_expand(node_labelled_reader *reader, const char *place, uint64_t count);

/* Siblings keep the order in which they are added. */
bool draft_add(node_labelled_reader *reader, uint32_t parent, uint32_t *id);
bool draft_set_label(node_labelled_reader *reader, uint32_t id, pdx_span label);
bool draft_set_name(node_labelled_reader *reader, uint32_t id, pdx_span name);

/* With the option `linkages` it is a node between the child and its parent. `top` is what hangs. */
bool draft_add_linkage(node_labelled_reader *reader, uint32_t child, pdx_span linkage,
                       uint32_t *top);

/* Keeps a text for later use as a draft_node's label. */
bool draft_keep(node_labelled_reader *reader, pdx_span text, uint32_t *kept);
pdx_span draft_text(const node_labelled_reader *reader, uint32_t kept);

/* An empty `name` gives the record its number. */
bool commit_tree(node_labelled_reader *reader, pdx_span name);
bool commit_digraph(node_labelled_reader *reader, const char *place, pdx_span name);

/* Each tree of the draft gets the name of its root. */
bool commit_forest(node_labelled_reader *reader);

/* After an error in a record: drops the draft, and says whether to go on. */
bool reject_record(node_labelled_reader *reader);

/* The same for a row of a table, whose draft goes on. */
bool reject_row(node_labelled_reader *reader);

/* Frees the draft, and takes the number off the name of a file's only record. */
void reader_finish(node_labelled_reader *reader);

bool read_newick(node_labelled_reader *reader);
bool read_nexus(node_labelled_reader *reader);
bool read_iupac(node_labelled_reader *reader);
bool read_glycoct(node_labelled_reader *reader);
bool read_kcf(node_labelled_reader *reader);
bool read_xml(node_labelled_reader *reader);
bool read_phyloxml(node_labelled_reader *reader);
bool read_ontology(node_labelled_reader *reader);
bool read_lineages(node_labelled_reader *reader);
bool read_kgml(node_labelled_reader *reader);
bool read_dot(node_labelled_reader *reader);
bool read_parent_table(node_labelled_reader *reader);
bool read_label_paths(node_labelled_reader *reader);

bool xml_is_kgml(pdx_span text);

/* Gives the drafted residues, in their written order, the termini of a list like
 * ['terminal', 'flexible'] or of a word like "tf". An empty list gives them none. */
bool draft_set_termini(node_labelled_reader *reader, const char *place, pdx_span list);

/* Whether it holds the start of a linkage, like "(b1-". */
bool holds_linkage(pdx_span text);
bool is_glycan_header_alone(pdx_span text);

/* Whether it starts with a residue's modifier in brackets, like "(6S)". */
bool starts_with_modifier(pdx_span text);

#endif
