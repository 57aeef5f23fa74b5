#include "index/formats/digraphs/numbered_lines.h"

#include <inttypes.h>
#include <stdio.h>

bool numbered_next_line(numbered_parser *parser, const char *comments) {
    while (parser->rest.size > 0) {
        parser->place = parser->rest.data;
        parser->line = pdx_span_trim(pdx_span_cut(&parser->rest, '\n'));
        if (parser->line.size == 0 || !pdx_is_one_of(parser->line.data[0], comments))
            return true;
    }
    return false;
}

bool numbered_next_filled_line(numbered_parser *parser, const char *comments) {
    while (numbered_next_line(parser, comments))
        if (parser->line.size > 0)
            return true;
    return false;
}

bool numbered_take(numbered_parser *parser, const char *what, uint64_t *value) {
    pdx_span word = pdx_span_word(&parser->line);
    return pdx_parse_number(word, value) ||
           graph_fail(parser->reader, word.data, "expected %s, found %s", what,
                      pdx_found_at(word.data).text);
}

bool numbered_take_vertex(numbered_parser *parser, uint64_t *vertex) {
    return numbered_take(parser, "a vertex", vertex) &&
           ((*vertex >= 1 && *vertex <= parser->count) ||
            graph_fail(parser->reader, parser->place,
                       "there is no vertex %" PRIu64 "; they are from 1 to %" PRIu64, *vertex,
                       parser->count));
}

/* A count far above the file's size is a mistake, and would take all memory. */
bool numbered_add_vertices(numbered_parser *parser) {
    enum { ANY_FILE = 1 << 24 };
    digraph_reader *reader = parser->reader;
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
