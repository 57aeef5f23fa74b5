/* An ontology in OBO: its terms, with an arc from each to the targets of the chosen relations. */
#include "index/formats/graphs/reader.h"

typedef struct obo_parser {
    graph_reader *reader;
    pdx_span wanted;
    pdx_names relations; /* that the terms have */
    const char *stanza;  /* the term that is open, or NULL */
    uint32_t term;       /* PDX_NONE before its id */
    pdx_u32s targets;
    pdx_buffer word;
} obo_parser;

bool is_obo(const graph_reader *reader) {
    pdx_span text = pdx_document_text(reader->document);
    const char *start = pdx_skip_comments(text.data);
    return strncmp(start, "format-version:", strlen("format-version:")) == 0 ||
           ((strncmp(start, "[Term]", strlen("[Term]")) == 0 || pdx_span_find(text, "\n[Term]")) &&
            pdx_span_find(text, "\nid:"));
}

/* A word ends at a blank, a comment or the modifiers. It is valid until the next one. */
static bool take_word(obo_parser *parser, pdx_span *rest, pdx_span *word) {
    *rest = pdx_span_trim(*rest);
    parser->word.size = 0;
    while (rest->size > 0 && !pdx_is_one_of(rest->data[0], " \t!{")) {
        size_t escape = rest->data[0] == '\\' && rest->size > 1;
        pdx_buffer_put(&parser->word, rest->data[escape]);
        *rest = pdx_span_skip(*rest, 1 + escape);
    }
    *word = pdx_buffer_view(&parser->word);
    return pdx_buffer_ok(&parser->word, parser->reader->error) &&
           (word->size > 0 || graph_fail(parser->reader, rest->data, "expected an id, found %s",
                                         pdx_found_at(rest->data).text));
}

static bool is_wanted(const obo_parser *parser, pdx_span relation) {
    for (pdx_span rest = parser->wanted; rest.size > 0;)
        if (pdx_span_equal(pdx_span_cut(&rest, ','), relation))
            return true;
    return false;
}

/* A relation with a gci_ modifier holds only in some context, such as one taxon. */
static bool take_relation(obo_parser *parser, pdx_span relation, pdx_span rest) {
    graph_reader *reader = parser->reader;
    uint32_t id;
    pdx_span target;
    bool wanted = is_wanted(parser, relation);
    if (!pdx_names_add(&parser->relations, relation, &id, reader->error) ||
        !take_word(parser, &rest, &target))
        return false;
    return !wanted || pdx_span_find(pdx_span_cut(&rest, '!'), "gci_relation") ||
           (graph_add_vertex(reader, target, &id) && pdx_push(&parser->targets, id, reader->error));
}

static bool end_stanza(obo_parser *parser) {
    if (parser->stanza && parser->term == PDX_NONE)
        return graph_fail(parser->reader, parser->stanza, "the term has no id");
    for (; parser->targets.count > 0; parser->targets.count--)
        if (!graph_add_arc(parser->reader, parser->term,
                           parser->targets.items[parser->targets.count - 1]))
            return false;
    parser->term = PDX_NONE;
    return true;
}

static bool take_line(obo_parser *parser, pdx_span line) {
    const char *place = line.data;
    if (pdx_span_starts_with(line, "[")) {
        bool ok = end_stanza(parser);
        parser->stanza = pdx_span_starts_with(line, "[Term]") ? place : NULL;
        return ok;
    }
    pdx_span tag = pdx_span_trim(pdx_span_cut(&line, ':'));
    pdx_span word;
    if (!parser->stanza)
        return true;
    if (pdx_span_is(tag, "id"))
        return (parser->term == PDX_NONE ||
                graph_fail(parser->reader, place, "the term has a second id")) &&
               take_word(parser, &line, &word) &&
               graph_add_vertex(parser->reader, word, &parser->term);
    if (pdx_span_is(tag, "relationship"))
        return take_word(parser, &line, &word) && take_relation(parser, word, line);
    return !pdx_span_is(tag, "is_a") || take_relation(parser, tag, line);
}

static bool check_relations(obo_parser *parser) {
    for (pdx_span rest = parser->reader->options->relations; rest.size > 0;) {
        pdx_span relation = pdx_span_cut(&rest, ',');
        if (pdx_names_find(&parser->relations, relation, &(uint32_t){0}))
            continue;
        parser->word.size = 0;
        for (size_t i = 0; i < parser->relations.ends.count; i++) {
            pdx_buffer_text(&parser->word, i > 0 ? ", " : "");
            pdx_buffer_span(&parser->word, pdx_names_at(&parser->relations, i));
        }
        pdx_span known =
            parser->word.size > 0 ? pdx_buffer_view(&parser->word) : pdx_span_of("none");
        return pdx_fail(parser->reader->error, PDX_BAD_INPUT,
                        "%s: no term has the relation '%s'; they have %.*s",
                        parser->reader->document->name, PDX_SHOW(relation),
                        (int)pdx_min(known.size, PDX_MESSAGE_SIZE), known.data);
    }
    return true;
}

bool read_obo(graph_reader *reader) {
    pdx_span wanted = reader->options->relations;
    obo_parser parser = {.reader = reader,
                         .wanted = wanted.size > 0 ? wanted : pdx_span_of("is_a"),
                         .term = PDX_NONE};
    bool ok = true;
    for (pdx_span rest = pdx_document_text(reader->document); ok && rest.size > 0;)
        ok = take_line(&parser, pdx_span_trim(pdx_span_cut(&rest, '\n')));
    ok = ok && end_stanza(&parser) && check_relations(&parser);
    pdx_names_free(&parser.relations);
    pdx_free(parser.targets.items);
    pdx_buffer_free(&parser.word);
    return ok;
}
