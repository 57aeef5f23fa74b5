/* The tokens of Graphviz's DOT language. */
#ifndef PDX_FORMATS_NODE_LABELLED_DOT_TOKENS_H
#define PDX_FORMATS_NODE_LABELLED_DOT_TOKENS_H

#include "index/formats/node_labelled/reader.h"

typedef struct dot_scanner {
    node_labelled_reader *reader;
    const char *at; /* always at a token, or at the end */
    pdx_buffer id;
} dot_scanner;

/* The first token from there on. A comment that is never closed counts as one. */
const char *dot_skip(const char *at);

/* Of a token. */
static inline bool dot_is_open_comment(const char *at) {
    return at[0] == '/' && at[1] == '*';
}

/* The next line after `at` that starts a graph, or a comment that is never closed. */
const char *dot_next_graph(const char *at);

/* Each passes the token if it is the next one. Keywords are in any case. */
bool dot_take(dot_scanner *scanner, const char *punctuation);
bool dot_take_keyword(dot_scanner *scanner, const char *keywords);

bool dot_is_id(const char *at);

/* An id is a word, a number, a quoted string or HTML. It is valid until the next one is taken. */
bool dot_take_id(dot_scanner *scanner, const char *what, pdx_span *id);

#endif
