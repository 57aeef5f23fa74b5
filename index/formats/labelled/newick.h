/* The words and trees of Newick, which NEXUS shares. */
#ifndef PDX_FORMATS_LABELLED_NEWICK_H
#define PDX_FORMATS_LABELLED_NEWICK_H

#include "index/formats/labelled/reader.h"

typedef struct newick_parser {
    labelled_reader *reader;
    const char *at;
    uint32_t node;       /* that a comment would describe, or PDX_NONE */
    bool has_no_bracket; /* that closes, in the rest of the text */
    pdx_buffer word;
    /* What the labels of leaves stand for: the taxon of the same number. */
    pdx_names tokens;
    pdx_texts taxa;
} newick_parser;

/* Passes over white space and comments. */
bool newick_skip(newick_parser *parser);

/* Reads a quoted word, or all before the next of `stops`. It is valid until the next one. */
bool newick_word(newick_parser *parser, const char *stops, pdx_span *word);

/* Drafts the tree that starts here, and passes its semicolon. */
bool newick_tree(newick_parser *parser);

/* After an error: goes on behind the next semicolon, if the options allow it. */
bool newick_reject(newick_parser *parser);

void newick_free(newick_parser *parser);

#endif
