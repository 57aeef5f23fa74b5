/* METIS and DIMACS, whose vertices are the numbers from 1 to a count that they announce. */
#include <inttypes.h>

#include "index/formats/digraphs/numbered_lines.h"

static bool take_counts(numbered_parser *parser) {
    return numbered_take(parser, "the number of vertices", &parser->count) &&
           numbered_take(parser, "the number of arcs", &parser->announced) &&
           numbered_add_vertices(parser);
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
        if (!numbered_take(parser, "a weight", &value))
            return false;
    for (; parser->line.size > 0; parser->found++)
        if (!numbered_take_vertex(parser, &value) || !numbered_add_arc(parser, tail, value) ||
            (arcs_have_weights && !numbered_take(parser, "a weight", &value)))
            return false;
    parser->has_odd_line |= parser->found - before > 2 || parser->found == before;
    return true;
}

/* The digits of the header's format say whether there are sizes, vertex weights and arc weights. */
static bool take_metis(numbered_parser *parser) {
    uint64_t format = 0;
    uint64_t weights = 1;
    if (!numbered_next_filled_line(parser, "%#"))
        return true;
    const char *header = parser->place;
    if (!take_counts(parser) ||
        (parser->line.size > 0 && !numbered_take(parser, "a format", &format)) ||
        (parser->line.size > 0 && !numbered_take(parser, "the number of weights", &weights)))
        return false;
    weights = format / 100 % 10 + (format / 10 % 10 != 0 ? weights : 0);
    for (uint64_t v = 1; v <= parser->count && numbered_next_line(parser, "%#"); v++)
        if (!take_heads(parser, v, weights, format % 10 != 0))
            return false;
    if (numbered_next_filled_line(parser, "%#"))
        return graph_fail(parser->reader, parser->place,
                          "there are more lines than the %" PRIu64 " vertices; an empty line is a "
                          "vertex without arcs",
                          parser->count);
    return check_arcs(parser, header);
}

bool is_metis(const digraph_reader *reader) {
    pdx_error ignored;
    digraph_reader trial = *reader;
    trial.error = &ignored;
    numbered_parser parser = numbered_parser_for(&trial);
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
    numbered_parser parser = numbered_parser_for(reader);
    bool ok = take_metis(&parser);
    pdx_free(parser.ids);
    return ok;
}

/* Passes the comments, and "p" and the name of the problem. */
static bool find_problem(numbered_parser *parser) {
    return numbered_next_filled_line(parser, "c#") &&
           pdx_span_is(pdx_span_word(&parser->line), "p") &&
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
    return numbered_take_vertex(parser, &tail) && numbered_take_vertex(parser, &head) &&
           numbered_add_arc(parser, tail, head) &&
           (pdx_span_is_any(type, "a") || numbered_add_arc(parser, head, tail));
}

bool read_dimacs(digraph_reader *reader) {
    numbered_parser parser = numbered_parser_for(reader);
    parser.place = parser.rest.data;
    bool ok = (find_problem(&parser) ||
               graph_fail(reader, parser.place, "expected a line like 'p sp VERTICES ARCS'")) &&
              take_counts(&parser);
    const char *header = parser.place;
    while (ok && numbered_next_filled_line(&parser, "c#"))
        ok = take_dimacs_line(&parser);
    pdx_free(parser.ids);
    return ok && (2 * parser.found == parser.announced || check_arcs(&parser, header));
}
