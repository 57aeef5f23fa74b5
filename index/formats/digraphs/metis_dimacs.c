/* METIS and DIMACS, whose vertices are the numbers from 1 to a count that they announce. */
#include <inttypes.h>
#include <stdio.h>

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

static bool next_line(numbered_parser *parser, const char *comments) {
    while (parser->rest.size > 0) {
        parser->place = parser->rest.data;
        parser->line = pdx_span_trim(pdx_span_cut(&parser->rest, '\n'));
        if (parser->line.size == 0 || !pdx_is_one_of(parser->line.data[0], comments))
            return true;
    }
    return false;
}

static bool next_filled_line(numbered_parser *parser, const char *comments) {
    while (next_line(parser, comments))
        if (parser->line.size > 0)
            return true;
    return false;
}

static bool take_number(numbered_parser *parser, const char *what, uint64_t *value) {
    pdx_span word = pdx_span_word(&parser->line);
    return pdx_parse_number(word, value) ||
           graph_fail(parser->reader, word.data, "expected %s, found %s", what,
                      pdx_found_at(word.data).text);
}

static bool take_vertex(numbered_parser *parser, uint64_t *vertex) {
    return take_number(parser, "a vertex", vertex) &&
           ((*vertex >= 1 && *vertex <= parser->count) ||
            graph_fail(parser->reader, parser->place,
                       "there is no vertex %" PRIu64 "; they are from 1 to %" PRIu64, *vertex,
                       parser->count));
}

/* A count far above the file's size is a mistake, and would take all memory. */
static bool take_counts(numbered_parser *parser) {
    enum { ANY_FILE = 1 << 24 };
    digraph_reader *reader = parser->reader;
    if (!take_number(parser, "the number of vertices", &parser->count) ||
        !take_number(parser, "the number of arcs", &parser->announced))
        return false;
    if (parser->count > ANY_FILE + reader->document->text.size)
        return graph_fail(reader, parser->place, "the file is too short for %" PRIu64 " vertices",
                          parser->count);
    if (parser->only_checks)
        return true;
    parser->ids = pdx_allocate(parser->count + 1, sizeof *parser->ids, reader->error);
    for (size_t v = 1; parser->ids && v <= parser->count; v++) {
        char name[24];
        snprintf(name, sizeof name, "%zu", v);
        if (!graph_add_vertex(reader, pdx_span_of(name), &parser->ids[v]))
            return false;
    }
    return parser->ids != NULL;
}

static bool add_arc(numbered_parser *parser, uint64_t tail, uint64_t head) {
    return !parser->ids || graph_add_arc(parser->reader, parser->ids[tail], parser->ids[head]);
}

/* An undirected edge may be listed from both ends, and counted once. */
static bool check_arcs(numbered_parser *parser, const char *header) {
    return parser->found == parser->announced || parser->found == 2 * parser->announced ||
           graph_fail(parser->reader, header,
                      "this announces %" PRIu64 " arcs, and the file has %" PRIu64,
                      parser->announced, parser->found);
}

/* `weights` numbers come before the heads. */
static bool take_heads(numbered_parser *parser, uint64_t tail, uint64_t weights,
                       bool arcs_have_weights) {
    uint64_t value;
    uint64_t before = parser->found;
    for (; weights > 0; weights--)
        if (!take_number(parser, "a weight", &value))
            return false;
    for (; parser->line.size > 0; parser->found++)
        if (!take_vertex(parser, &value) || !add_arc(parser, tail, value) ||
            (arcs_have_weights && !take_number(parser, "a weight", &value)))
            return false;
    parser->has_odd_line |= parser->found - before > 2 || parser->found == before;
    return true;
}

/* The digits of the header's format say whether there are sizes, vertex weights and arc weights. */
static bool take_metis(numbered_parser *parser) {
    uint64_t format = 0;
    uint64_t weights = 1;
    if (!next_filled_line(parser, "%#"))
        return true;
    const char *header = parser->place;
    if (!take_counts(parser) ||
        (parser->line.size > 0 && !take_number(parser, "a format", &format)) ||
        (parser->line.size > 0 && !take_number(parser, "the number of weights", &weights)))
        return false;
    weights = format / 100 % 10 + (format / 10 % 10 != 0 ? weights : 0);
    for (uint64_t v = 1; v <= parser->count && next_line(parser, "%#"); v++)
        if (!take_heads(parser, v, weights, format % 10 != 0))
            return false;
    if (next_filled_line(parser, "%#"))
        return graph_fail(parser->reader, parser->place,
                          "there are more lines than the %" PRIu64 " vertices; an empty line is a "
                          "vertex without arcs",
                          parser->count);
    return check_arcs(parser, header);
}

static numbered_parser parser_for(digraph_reader *reader) {
    return (numbered_parser){.reader = reader, .rest = pdx_document_text(reader->document)};
}

bool is_metis(const digraph_reader *reader) {
    pdx_error ignored;
    digraph_reader trial = *reader;
    trial.error = &ignored;
    numbered_parser parser = parser_for(&trial);
    parser.only_checks = true;
    if (pdx_document_is_named(reader->document, "tsv csv edges edgelist el"))
        return false;
    bool is_sound = take_metis(&parser) && parser.found > 0;
    /* One that is named so and has such lines is damaged, and its reader will say how. */
    if (pdx_document_is_named(reader->document, "graph"))
        return is_sound || parser.has_odd_line;
    return is_sound && parser.has_odd_line && parser.count > 4;
}

bool read_metis(digraph_reader *reader) {
    numbered_parser parser = parser_for(reader);
    bool ok = take_metis(&parser);
    pdx_free(parser.ids);
    return ok;
}

/* Passes the comments, and "p" and the name of the problem. */
static bool find_problem(numbered_parser *parser) {
    return next_filled_line(parser, "c#") && pdx_span_is(pdx_span_word(&parser->line), "p") &&
           pdx_is_letter(*pdx_span_word(&parser->line).data);
}

bool is_dimacs(const digraph_reader *reader) {
    numbered_parser parser = {.rest = pdx_document_text(reader->document)};
    uint64_t number;
    return find_problem(&parser) && pdx_parse_number(pdx_span_word(&parser.line), &number) &&
           pdx_parse_number(pdx_span_word(&parser.line), &number);
}

/* "a" is an arc and "e" an undirected edge. "n" and "v" describe vertices. */
static bool take_dimacs_line(numbered_parser *parser) {
    pdx_span type = pdx_span_word(&parser->line);
    uint64_t tail;
    uint64_t head;
    if (!pdx_span_is_any(type, "a e"))
        return pdx_span_is_any(type, "n v") ||
               graph_fail(parser->reader, parser->place, "expected a line like 'a 1 2', found %s",
                          pdx_found_at(type.data).text);
    parser->found++;
    return take_vertex(parser, &tail) && take_vertex(parser, &head) &&
           add_arc(parser, tail, head) &&
           (pdx_span_is_any(type, "a") || add_arc(parser, head, tail));
}

bool read_dimacs(digraph_reader *reader) {
    numbered_parser parser = parser_for(reader);
    parser.place = parser.rest.data;
    bool ok = (find_problem(&parser) ||
               graph_fail(reader, parser.place, "expected a line like 'p sp VERTICES ARCS'")) &&
              take_counts(&parser);
    const char *header = parser.place;
    while (ok && next_filled_line(&parser, "c#"))
        ok = take_dimacs_line(&parser);
    pdx_free(parser.ids);
    return ok && (2 * parser.found == parser.announced || check_arcs(&parser, header));
}
