/* Arcs as people type them: "a -> b", "a -> b -> c", "a -> b, c", "b <- a" and "a -- b". */
#include "index/formats/digraphs/reader.h"

typedef struct arrow {
    const char *text;
    bool goes_right, goes_left;
    bool needs_blanks; /* around it, as names hold it too */
} arrow;

/* One that starts with another stands before it. */
static const arrow arrows[] = {
    {"<-->", true, true, false}, {"<->", true, true, false},  {"<=>", true, true, false},
    {"↔", true, true, false},    {"-->", true, false, false}, {"->", true, false, false},
    {"==>", true, false, false}, {"=>", true, false, false},  {"→", true, false, false},
    {"<--", false, true, false}, {"<-", false, true, false},  {"←", false, true, false},
    {"--", true, true, true},    {"-|", true, false, true},
};

/* Cuts what precedes the first arrow off the line, and the arrow too, which is NULL for none. */
static const arrow *cut_arrow(pdx_span *line, pdx_span *before) {
    for (size_t at = 0; at < line->size; at++) {
        if (!pdx_is_one_of(line->data[at], "<-=\xe2"))
            continue;
        pdx_span rest = pdx_span_skip(*line, at);
        for (const arrow *each = arrows; each < arrows + PDX_COUNT(arrows); each++) {
            size_t size = strlen(each->text);
            if (!pdx_span_starts_with(rest, each->text) ||
                (each->needs_blanks &&
                 !(at > 0 && pdx_is_blank(rest.data[-1]) && pdx_is_blank(rest.data[size]))))
                continue;
            *before = pdx_span_trim((pdx_span){line->data, at});
            *line = pdx_span_trim(pdx_span_skip(rest, size));
            return each;
        }
    }
    *before = *line;
    return NULL;
}

/* Without a comment, nor the semicolon and the attributes of a statement of DOT. */
static pdx_span without_ending(pdx_span line) {
    const char *comment = pdx_span_find(line, " # ");
    line = pdx_span_trim(comment ? pdx_span_between(line.data, comment) : line);
    line.size -= pdx_span_ends_with(line, ";");
    const char *list = pdx_span_ends_with(line, "]") ? pdx_span_find(line, " [") : NULL;
    bool has_attributes = list && memchr(list, '=', (size_t)(line.data + line.size - list));
    return pdx_span_trim(has_attributes ? pdx_span_between(line.data, list) : line);
}

typedef struct arrow_parser {
    digraph_reader *reader;
    bool noted_blanks;
} arrow_parser;

static bool take_name(arrow_parser *parser, pdx_span name, uint32_t *id) {
    digraph_reader *reader = parser->reader;
    if (name.size == 0)
        return graph_fail(reader, name.data, "expected a name, found %s",
                          pdx_found_at(name.data).text);
    if (name.size > 2 && name.data[0] == '"' && name.data[name.size - 1] == '"') {
        name = (pdx_span){name.data + 1, name.size - 2};
    } else if (!parser->noted_blanks && (pdx_span_has(name, ' ') || pdx_span_has(name, '\t'))) {
        parser->noted_blanks = true;
        pdx_document_note(reader->document, name.data,
                          "'%s' is one vertex, as only arrows and commas end a name; put a weight "
                          "or a label in brackets, like [weight=2]",
                          PDX_SHOW(name));
    }
    return graph_add_vertex(reader, name, id);
}

/* The first of the names that commas separate. */
static pdx_span cut_name(pdx_span *names) {
    *names = pdx_span_trim(*names);
    const char *close = names->data[0] == '"' && names->size > 1
                            ? memchr(names->data + 1, '"', names->size - 1)
                            : NULL;
    const char *start = names->data;
    *names = close ? pdx_span_between(close, start + names->size) : *names;
    pdx_span end = pdx_span_cut(names, ',');
    return pdx_span_trim(pdx_span_between(start, end.data + end.size));
}

static bool take_line(arrow_parser *parser, pdx_span line) {
    digraph_reader *reader = parser->reader;
    pdx_span names;
    uint32_t left;
    const arrow *link = cut_arrow(&line, &names);
    if (!take_name(parser, names, &left))
        return false;
    while (link) {
        const arrow *next = cut_arrow(&line, &names);
        uint32_t right;
        do {
            if (!take_name(parser, cut_name(&names), &right) ||
                (link->goes_right && !graph_add_arc(reader, left, right)) ||
                (link->goes_left && !graph_add_arc(reader, right, left)))
                return false;
            if (next && names.size > 0)
                return graph_fail(reader, names.data, "only the last arrow may have several names");
        } while (names.size > 0);
        left = right;
        link = next;
    }
    return true;
}

/* Without the number that ends "a -> b 0.5", where no name has a blank. */
static pdx_span without_weight(pdx_span line) {
    pdx_span rest = line;
    pdx_span tail;
    if (!cut_arrow(&rest, &tail) || pdx_span_has(tail, ' '))
        return line;
    pdx_span head = pdx_span_word(&rest);
    return pdx_parse_real(pdx_span_trim(rest), &(double){0}) && !pdx_span_ends_with(head, ",")
               ? pdx_span_between(line.data, head.data + head.size)
               : line;
}

static bool are_weighted(pdx_span rest) {
    bool has_weight = false;
    for (pdx_span line, tail; graph_next_line(&rest, &line);) {
        line = without_ending(line);
        if (without_weight(line).size < line.size)
            has_weight = true;
        else if (cut_arrow(&line, &tail))
            return false;
    }
    return has_weight;
}

bool read_arrows(digraph_reader *reader) {
    arrow_parser parser = {.reader = reader};
    pdx_span rest = pdx_document_text(reader->document);
    bool has_weights = are_weighted(rest);
    if (has_weights)
        pdx_document_note(reader->document, NULL,
                          "the number that ends each line is passed over as a weight; put a name "
                          "that ends so in double quotes");
    if (reader->sample->has_one_column && reader->sample->separator == ' ')
        pdx_document_note(reader->document, NULL,
                          "each arrow is read as an arc; --format ranking keeps it in a name");
    for (pdx_span line; graph_next_line(&rest, &line);)
        if (!take_line(&parser,
                       has_weights ? without_weight(without_ending(line)) : without_ending(line)))
            return false;
    return true;
}

/* In a table, an arrow is part of a name, as in "c.76A->G". */
static bool has_arrow_between_names(pdx_span line) {
    pdx_span rest = line;
    pdx_span before;
    if (!cut_arrow(&rest, &before) || before.size == 0 || rest.size == 0 ||
        (before.data[0] != '"' && pdx_span_mentions(before, "\t , ;")))
        return false;
    return pdx_is_blank(rest.data[-1]) || !(pdx_span_has(line, ' ') || pdx_span_has(line, '\t'));
}

/* Lines of one name, and a title at the top, may stand among them. */
bool resembles_arrows(const digraph_reader *reader) {
    pdx_span rest = pdx_document_text(reader->document);
    size_t lines = 0;
    size_t found = 0;
    for (pdx_span line; lines < PDX_SURVEY_ROWS && graph_next_line(&rest, &line); lines++) {
        if (has_arrow_between_names(line))
            found++;
        else if (pdx_span_mentions(without_ending(line), "\t , ;") ||
                 (lines > found + 1 && pdx_span_has(line, ' ')))
            return false;
    }
    return found > 0 && (reader->sample->rows.widest > 1 || 2 * found > lines);
}
