#include "index/formats/taxonomies/obo_clauses.h"

typedef struct obo_parser {
    pdx_document *document;
    obo_clauses *into;
    pdx_error *error;
    const char *place; /* of the stanza that is open, or NULL */
    obo_stanza stanza;
    pdx_buffer value;
    const char *first_empty;
    size_t empty; /* relationships without a target */
} obo_parser;

/* The result is valid until the next one. */
static bool unescape(obo_parser *parser, pdx_span *text) {
    if (!pdx_span_has(*text, '\\'))
        return true;
    parser->value.size = 0;
    for (const char *at = text->data, *end = at + text->size; at < end; at++) {
        const bool escapes = *at == '\\';
        if (!escapes || ++at < end)
            pdx_buffer_put(&parser->value, (char)(escapes && *at == 'W' ? ' ' : *at));
    }
    *text = pdx_buffer_view(&parser->value);
    return pdx_buffer_ok(&parser->value, parser->error);
}

static bool ends_word(char c) {
    return pdx_is_blank(c) || c == '!' || c == '{';
}

/* A word ends at a blank, a comment or the modifiers. */
static bool take_word(obo_parser *parser, pdx_span *rest, pdx_span *word) {
    *rest = pdx_span_trim(*rest);
    size_t size = 0;
    while (size < rest->size && !ends_word(rest->data[size]))
        size += rest->data[size] == '\\' ? 2 : 1;
    *word = (pdx_span){rest->data, pdx_min(size, rest->size)};
    *rest = pdx_span_skip(*rest, word->size);
    return unescape(parser, word) &&
           (word->size > 0 ||
            pdx_document_fail(parser->document, rest->data, parser->error,
                              "expected an id, found %s", pdx_found_at(rest->data).text));
}

static bool lacks_word(pdx_span rest) {
    rest = pdx_span_trim(rest);
    return rest.size == 0 || ends_word(rest.data[0]);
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

/* Chemical names hold braces that nobody escapes, so modifiers are known by their first key. */
static bool starts_modifiers(const char *brace) {
    const char *at = brace + 1;
    while (pdx_is_letter(*at) || pdx_is_digit(*at) || pdx_is_one_of(*at, "_-:/#."))
        at++;
    return pdx_is_letter(brace[1]) && at[*at == ' '] == '=';
}

/* `rest` follows the tag's colon. */
static pdx_span name_in(pdx_span rest) {
    for (const char *at = rest.data; (at += strcspn(at, "!{\n")) < rest.data + rest.size; at++)
        if (pdx_is_blank(at[-1]) && (*at == '!' || starts_modifiers(at)))
            return pdx_span_trim(pdx_span_between(rest.data, at));
    return pdx_span_trim(rest);
}

static bool add_clause(obo_parser *parser, obo_clause clause, pdx_span value) {
    return pdx_texts_add(&parser->into->values, value, parser->error) &&
           pdx_push(&parser->into->clauses, clause, parser->error);
}

static bool take_id(obo_parser *parser, obo_tag tag, pdx_span rest) {
    pdx_span id;
    return take_word(parser, &rest, &id) && add_clause(parser, (obo_clause){tag, 0}, id);
}

static bool take_own_id(obo_parser *parser, const char *place, pdx_span rest) {
    if (parser->stanza.id != SIZE_MAX)
        return !parser->stanza.is_term || pdx_document_fail(parser->document, place, parser->error,
                                                            "the term has a second id");
    if (!parser->stanza.is_term && lacks_word(rest))
        return true;
    parser->stanza.id = parser->into->clauses.count;
    return take_id(parser, OBO_ID, rest);
}

static bool take_relationship(obo_parser *parser, pdx_span tag, pdx_span rest) {
    obo_clause clause = {OBO_RELATIONSHIP, 0};
    pdx_span word = tag;
    if (!pdx_span_is(tag, "is_a") && !lacks_word(rest) && !take_word(parser, &rest, &word))
        return false;
    if (lacks_word(rest)) {
        parser->first_empty = parser->empty++ == 0 ? tag.data : parser->first_empty;
        return true;
    }
    return pdx_names_add(&parser->into->relations, word, &clause.relation, parser->error) &&
           take_word(parser, &rest, &word) &&
           (is_conditional(rest) || add_clause(parser, clause, word));
}

static bool take_clause(obo_parser *parser, pdx_span rest) {
    const pdx_span tag = pdx_span_trim(pdx_span_cut(&rest, ':'));
    if (pdx_span_is(tag, "id"))
        return take_own_id(parser, tag.data, rest);
    if (pdx_span_is(tag, "name") && rest.size > 0) {
        pdx_span name = name_in(rest);
        return unescape(parser, &name) && add_clause(parser, (obo_clause){OBO_NAME, 0}, name);
    }
    if (pdx_span_is(tag, "alt_id"))
        return lacks_word(rest) || take_id(parser, OBO_ALT_ID, rest);
    if (!parser->stanza.is_term)
        return !pdx_span_is(tag, "xref") || lacks_word(rest) || take_id(parser, OBO_XREF, rest);
    if (pdx_span_is(tag, "is_a") || pdx_span_is(tag, "relationship"))
        return take_relationship(parser, tag, rest);
    if (pdx_span_is(tag, "replaced_by") || pdx_span_is(tag, "consider"))
        return lacks_word(rest) ||
               take_id(parser, tag.data[0] == 'r' ? OBO_REPLACED_BY : OBO_CONSIDER, rest);
    if (pdx_span_is(tag, "is_obsolete"))
        parser->stanza.is_obsolete = pdx_span_starts_with(pdx_span_trim(rest), "true");
    return true;
}

static bool end_stanza(obo_parser *parser) {
    parser->stanza.end = parser->into->clauses.count;
    if (parser->place && parser->stanza.id != SIZE_MAX)
        return pdx_push(&parser->into->stanzas, parser->stanza, parser->error);
    return !parser->place || !parser->stanza.is_term ||
           pdx_document_fail(parser->document, parser->place, parser->error, "the term has no id");
}

/* Like "[Term]", and not like the references "[PMID:1]" of a definition that is wrapped. */
static bool starts_stanza(pdx_span line) {
    if (!pdx_span_starts_with(line, "["))
        return false;
    pdx_span type = pdx_span_trim(pdx_span_skip(pdx_span_cut(&line, ']'), 1));
    return type.size > 0 && !pdx_span_has(type, ':');
}

static bool take_line(obo_parser *parser, pdx_span line) {
    if (!starts_stanza(line))
        return !parser->place || take_clause(parser, line);
    const bool ok = end_stanza(parser);
    pdx_span rest = pdx_span_skip(line, 1);
    const pdx_span type = pdx_span_trim(pdx_span_cut(&rest, ']'));
    parser->place = pdx_span_is_any(type, "Term Typedef") ? line.data : NULL;
    parser->stanza = (obo_stanza){.first = parser->into->clauses.count,
                                  .id = SIZE_MAX,
                                  .is_term = pdx_span_is_any(type, "Term")};
    return ok;
}

/* Most of a file is definitions, synonyms and references, which their first letter gives away. */
static bool is_of_no_use(const obo_parser *parser, char first) {
    return first == 'd' || first == 's' || first == 'p' || first == '\n' ||
           (first == 'x' && parser->stanza.is_term);
}

bool obo_read_clauses(pdx_document *document, obo_clauses *into, pdx_error *error) {
    obo_parser parser = {.document = document, .into = into, .error = error};
    bool ok = true;
    for (const char *at = pdx_document_text(document).data; ok && *at != 0; at += *at != 0) {
        const pdx_span line = pdx_span_between(at, strchrnul(at, '\n'));
        ok = is_of_no_use(&parser, *at) || take_line(&parser, pdx_span_trim(line));
        at += line.size;
    }
    pdx_buffer_free(&parser.value);
    if (ok && parser.empty > 0)
        pdx_document_note(document, parser.first_empty,
                          "an is_a or a relationship without a target is passed over (%zu in all)",
                          parser.empty);
    return ok && end_stanza(&parser);
}

void obo_clauses_free(obo_clauses *clauses) {
    pdx_free(clauses->stanzas.items);
    pdx_free(clauses->clauses.items);
    pdx_texts_free(&clauses->values);
    pdx_names_free(&clauses->relations);
}
