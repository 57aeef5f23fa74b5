/* For formats whose vertices are the numbers from 1 to a count that they announce. */
#ifndef PDX_FORMATS_DIGRAPHS_NUMBERED_LINES_H
#define PDX_FORMATS_DIGRAPHS_NUMBERED_LINES_H

#include "index/formats/digraphs/reader.h"

typedef struct numbered_parser {
    digraph_reader *reader;
    bool only_checks;
    pdx_span rest, line;
    const char *place;                /* of the line */
    uint64_t count, announced, found; /* vertices; arcs; arcs */
    uint32_t *ids;
    bool has_odd_line; /* that an edge list would not have */
} numbered_parser;

static inline numbered_parser numbered_parser_for(digraph_reader *reader) {
    return (numbered_parser){.reader = reader, .rest = pdx_document_text(reader->document)};
}

/* A line that starts with one of `comments` is passed over. */
bool numbered_next_line(numbered_parser *parser, const char *comments);
bool numbered_next_filled_line(numbered_parser *parser, const char *comments);

/* Each takes the next word of the line. */
bool numbered_take(numbered_parser *parser, const char *what, uint64_t *value);
bool numbered_take_vertex(numbered_parser *parser, uint64_t *vertex);

/* Adds `count` of them. The caller frees `ids`. */
bool numbered_add_vertices(numbered_parser *parser);

static inline bool numbered_add_arc(numbered_parser *parser, uint64_t tail, uint64_t head) {
    return !parser->ids || graph_add_arc(parser->reader, parser->ids[tail], parser->ids[head]);
}

#endif
