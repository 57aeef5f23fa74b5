/* An ontology in OBO: its terms, with an arc from each to the targets of the chosen relations. */
#include "index/formats/digraphs/reader.h"

typedef struct obo_parser {
    digraph_reader *reader;
    pdx_span wanted;
    const char *stanza; /* the term that is open, or NULL */
    uint32_t term;      /* PDX_NONE before its id */
    pdx_u32s targets;
    size_t terms;       /* distinct ones */
    pdx_buffer is_term; /* by vertex */
    pdx_buffer word;
} obo_parser;

bool is_obo(const digraph_reader *reader) {
    pdx_span text = pdx_document_text(reader->document);
    const char *start = pdx_skip_comments(text.data);
    return strncmp(start, "format-version:", strlen("format-version:")) == 0 ||
           strncmp(start, "[Term]\n", strlen("[Term]\n")) == 0 ||
           ((strncmp(start, "[Term]", strlen("[Term]")) == 0 || pdx_span_find(text, "\n[Term]")) &&
            pdx_span_find(text, "\nid:"));
}

/* A word ends at a blank, a comment or the modifiers. It is valid until the next one. */
static bool take_word(obo_parser *parser, pdx_span *rest, pdx_span *word) {
    *rest = pdx_span_trim(*rest);
    parser->word.size = 0;
    while (rest->size > 0 && !pdx_is_one_of(rest->data[0], " \t!{")) {
        size_t escape = rest->data[0] == '\\' && rest->size > 1;
        if (rest->data[0] != '\\' || escape)
            pdx_buffer_put(&parser->word,
                           (char)(escape && rest->data[1] == 'W' ? ' ' : rest->data[escape]));
        *rest = pdx_span_skip(*rest, 1 + escape);
    }
    *word = pdx_buffer_view(&parser->word);
    return pdx_buffer_ok(&parser->word, parser->reader->error) &&
           (word->size > 0 || graph_fail(parser->reader, rest->data, "expected an id, found %s",
                                         pdx_found_at(rest->data).text));
}

/* The size of what precedes the first of `stops` that is neither quoted nor escaped. */
static size_t size_before(pdx_span text, const char *stops) {
    size_t size = 0;
    for (bool quoted = false;
         size < text.size && (quoted || !pdx_is_one_of(text.data[size], stops));) {
        quoted ^= text.data[size] == '"';
        size += text.data[size] == '\\' ? 2 : 1;
    }
    return pdx_min(size, text.size);
}

/* A relation with a gci_ modifier holds only in some context, such as one taxon. */
static bool is_conditional(pdx_span rest) {
    rest = pdx_span_skip(rest, size_before(rest, "{!"));
    while (rest.size > 0 && pdx_is_one_of(rest.data[0], "{,")) {
        rest = pdx_span_skip(rest, 1);
        pdx_span modifier = {rest.data, size_before(rest, ",}")};
        rest = pdx_span_skip(rest, modifier.size);
        if (pdx_span_is(pdx_span_trim(pdx_span_cut(&modifier, '=')), "gci_relation"))
            return true;
    }
    return false;
}

static bool take_relation(obo_parser *parser, pdx_span relation, pdx_span rest) {
    digraph_reader *reader = parser->reader;
    uint32_t id;
    pdx_span target;
    bool wanted = graph_lists(parser->wanted, relation);
    if (!pdx_names_add(&reader->relations, relation, &id, reader->error) ||
        !take_word(parser, &rest, &target))
        return false;
    return !wanted || is_conditional(rest) ||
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

static bool take_id(obo_parser *parser, pdx_span rest) {
    pdx_buffer *is_term = &parser->is_term;
    pdx_span word;
    if (!take_word(parser, &rest, &word) || !graph_add_vertex(parser->reader, word, &parser->term))
        return false;
    for (size_t vertex = is_term->size; vertex <= parser->term; vertex++)
        pdx_buffer_put(is_term, false);
    if (!pdx_buffer_ok(is_term, parser->reader->error))
        return false;
    parser->terms += !is_term->data[parser->term];
    is_term->data[parser->term] = true;
    return true;
}

/* Like "[Term]", and not like the references "[PMID:1]" of a definition that is wrapped. */
static bool starts_stanza(pdx_span line) {
    if (!pdx_span_starts_with(line, "["))
        return false;
    pdx_span type = pdx_span_trim(pdx_span_skip(pdx_span_cut(&line, ']'), 1));
    return type.size > 0 && !pdx_span_has(type, ':');
}

static bool take_line(obo_parser *parser, pdx_span line) {
    const char *place = line.data;
    if (starts_stanza(line)) {
        bool ok = end_stanza(parser);
        line = pdx_span_skip(line, 1);
        parser->stanza =
            pdx_span_is_any(pdx_span_trim(pdx_span_cut(&line, ']')), "Term") ? place : NULL;
        return ok;
    }
    pdx_span tag = pdx_span_trim(pdx_span_cut(&line, ':'));
    pdx_span word;
    if (!parser->stanza)
        return true;
    if (pdx_span_is(tag, "id"))
        return (parser->term == PDX_NONE ||
                graph_fail(parser->reader, place, "the term has a second id")) &&
               take_id(parser, line);
    if (pdx_span_is(tag, "relationship"))
        return take_word(parser, &line, &word) && take_relation(parser, word, line);
    return !pdx_span_is(tag, "is_a") || take_relation(parser, tag, line);
}

bool read_obo(digraph_reader *reader) {
    pdx_span wanted = reader->options->relations;
    obo_parser parser = {.reader = reader,
                         .wanted = wanted.size > 0 ? wanted : pdx_span_of("is_a"),
                         .term = PDX_NONE};
    bool ok = true;
    for (pdx_span rest = pdx_document_text(reader->document); ok && rest.size > 0;)
        ok = take_line(&parser, pdx_span_trim(pdx_span_cut(&rest, '\n')));
    ok = ok && end_stanza(&parser) && graph_check_relations(reader, "term");
    if (ok && reader->graph->vertices > parser.terms)
        pdx_document_note(reader->document, NULL,
                          "targets that no term of it defines (%zu) are vertices all the same",
                          reader->graph->vertices - parser.terms);
    pdx_buffer_free(&parser.is_term);
    pdx_free(parser.targets.items);
    pdx_buffer_free(&parser.word);
    return ok;
}
