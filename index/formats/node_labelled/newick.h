/* The words and trees of Newick, which NEXUS shares. */
#ifndef PDX_FORMATS_NODE_LABELLED_NEWICK_H
#define PDX_FORMATS_NODE_LABELLED_NEWICK_H

#include "index/formats/node_labelled/reader.h"

/* What the labels of leaves stand for: each token for the name of the same number. */
typedef struct newick_taxa {
    pdx_names tokens;
    pdx_texts names;
} newick_taxa;

typedef struct newick_parser {
    node_labelled_reader *reader;
    const char *at;
    uint32_t node; /* that a comment would describe, or PDX_NONE */
    size_t depth;  /* the parentheses that are open */
    pdx_buffer word;
    newick_taxa translated, listed; /* the first has precedence */
    bool noted_backslash;
    pdx_names hybrids; /* this tree's labels that are like "x#H1" */
} newick_parser;

/* Passes over white space and comments. */
bool newick_skip(newick_parser *parser);

/* Reads a quoted word, or all before the next of `stops`. It is valid until the next one. */
bool newick_word(newick_parser *parser, const char *stops, pdx_span *word);

/* Drafts the tree that starts here, and passes its semicolon. */
bool newick_tree(newick_parser *parser);

/* After an error: goes on behind the next semicolon, if the options allow it. */
bool newick_reject(newick_parser *parser);

void newick_taxa_free(newick_taxa *taxa);
void newick_free(newick_parser *parser);

#endif
