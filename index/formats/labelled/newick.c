/* Newick, with the comments of NHX and BEAST. Underscores stay as they are. */
#include "index/formats/labelled/newick.h"

/* The size of a tag's value, which may hold separators inside quotes or braces. */
static size_t tag_size(pdx_span tags, char separator) {
    size_t size = 0;
    bool quoted = false;
    for (size_t depth = 0; size < tags.size && (quoted || depth || tags.data[size] != separator);
         size++) {
        quoted ^= tags.data[size] == '"';
        depth += !quoted && tags.data[size] == '{';
        depth -= !quoted && depth > 0 && tags.data[size] == '}';
    }
    return size;
}

/* `tags` is like "&&NHX:S=human:D=Y" or "&host=swine,rate=0.1". */
static bool take_tags(newick_parser *parser, pdx_span tags) {
    labelled_reader *reader = parser->reader;
    char separator = pdx_span_starts_with(tags, "&&") ? ':' : ',';
    if (!reader->options->label || parser->node == PDX_NONE || !pdx_span_starts_with(tags, "&"))
        return true;
    for (tags = pdx_span_skip(tags, 1); tags.size > 0;) {
        pdx_span value = {tags.data, tag_size(tags, separator)};
        tags = pdx_span_skip(tags, pdx_min(value.size + 1, tags.size));
        if (!pdx_span_is(pdx_span_trim(pdx_span_cut(&value, '=')), reader->options->label))
            continue;
        value = pdx_span_trim(value);
        if (value.size >= 2 && value.data[0] == '"' && pdx_span_ends_with(value, "\""))
            value = (pdx_span){value.data + 1, value.size - 2};
        reader->met_label = true;
        return draft_set_label(reader, parser->node, value);
    }
    return true;
}

bool newick_skip(newick_parser *parser) {
    while (*(parser->at = pdx_skip_space(parser->at)) == '[') {
        const char *end = parser->at + 1;
        for (size_t depth = 1; depth > 0; end++) {
            end += strcspn(end, "[]");
            if (*end == 0 || parser->has_no_bracket) {
                parser->has_no_bracket = parser->has_no_bracket || !strchr(parser->at, ']');
                return reader_fail(parser->reader, parser->at, "no ] closes this comment");
            }
            depth = *end == '[' ? depth + 1 : depth - 1;
        }
        if (!take_tags(parser, pdx_span_between(parser->at + 1, end - 1)))
            return false;
        parser->at = end;
    }
    return true;
}

bool newick_word(newick_parser *parser, const char *stops, pdx_span *word) {
    const char *at = parser->at;
    char quote = *at;
    if (quote != '\'' && quote != '"') {
        parser->at += strcspn(at, stops);
        *word = pdx_span_trim(pdx_span_between(at, parser->at));
        return true;
    }
    parser->word.size = 0;
    for (at++; *at != quote || at[1] == quote; at += 1 + (*at == quote)) {
        if (*at == 0 || *at == '\n')
            return reader_fail(parser->reader, parser->at, "no quote on this line closes this one");
        pdx_buffer_put(&parser->word, *at);
    }
    parser->at = at + 1;
    *word = pdx_buffer_view(&parser->word);
    return pdx_buffer_ok(&parser->word, parser->reader->error);
}

/* Extended Newick marks a node with several parents as in "x#H1". */
static bool is_reticulation(pdx_span label) {
    pdx_span_cut(&label, '#');
    size_t size = label.size;
    while (label.size > 0 && pdx_is_digit(label.data[label.size - 1]))
        label.size--;
    return label.size < size && pdx_span_is_any(label, "H R LGT");
}

static bool take_label(newick_parser *parser, bool is_leaf) {
    labelled_reader *reader = parser->reader;
    const char *place = parser->at;
    pdx_span label;
    uint32_t taxon;
    if (!newick_word(parser, "()[]:;,\n", &label))
        return false;
    if (label.data == place && is_reticulation(label))
        return reader_fail(reader, place,
                           "'%s' is a reticulation of extended Newick, which is not supported; "
                           "give a network as DOT, or quote the label",
                           PDX_SHOW(label));
    if (label.data == place && reader->options->is_query && pdx_span_is(label, "*"))
        return reader_fail(reader, place,
                           "the wildcard * is not supported; '*' is the label of that name");
    if (is_leaf && pdx_names_find(&parser->tokens, label, &taxon))
        label = pdx_texts_at(&parser->taxa, taxon);
    else if (is_leaf && parser->taxa.ends.count > 0 && pdx_parse_number(label, &(uint64_t){0}))
        return reader_fail(reader, place, "neither TRANSLATE nor TAXLABELS has the taxon %s",
                           PDX_SHOW(label));
    return (reader->options->label ? draft_set_name : draft_set_label)(reader, parser->node, label);
}

/* The branch length, and the further numbers of rich Newick and jplace. */
static bool pass_numbers(newick_parser *parser) {
    while (*parser->at == ':') {
        parser->at++;
        if (!newick_skip(parser))
            return false;
        pdx_span number = {parser->at, strcspn(parser->at, "()[]{:;, \t\n")};
        if (number.size > 0 && !pdx_parse_real(number, &(double){0}) &&
            !pdx_span_is_any(number, "nan -nan inf NA"))
            return reader_fail(parser->reader, parser->at,
                               "'%s' is no branch length; quote a label that holds a colon",
                               PDX_SHOW(number));
        parser->at += number.size;
        size_t digits = *parser->at == '{' ? strspn(parser->at + 1, "0123456789") : 0;
        parser->at += digits > 0 && parser->at[digits + 1] == '}' ? digits + 2 : 0;
        if (!newick_skip(parser))
            return false;
    }
    return true;
}

/* Adds a child of the node, and its first descendants down to a leaf. */
static bool descend(newick_parser *parser) {
    for (;; parser->at++) {
        if (!draft_add(parser->reader, parser->node, &parser->node) || !newick_skip(parser))
            return false;
        if (*parser->at != '(')
            return true;
    }
}

bool newick_tree(newick_parser *parser) {
    labelled_reader *reader = parser->reader;
    parser->node = PDX_NONE;
    for (bool is_leaf = true;; is_leaf = *parser->at++ == ',') {
        if (!(is_leaf ? descend(parser) : newick_skip(parser)) || !take_label(parser, is_leaf) ||
            !newick_skip(parser) || !pass_numbers(parser))
            return false;
        parser->node = reader->nodes.items[parser->node].parent;
        if (parser->node == PDX_NONE)
            break;
        if (*parser->at != ',' && *parser->at != ')')
            return reader_expected(reader, parser->at, "',' or ')'");
    }
    if (*parser->at != ';' && *parser->at != 0)
        return reader_expected(reader, parser->at, "';' after the root");
    parser->at += *parser->at == ';';
    return true;
}

bool newick_reject(newick_parser *parser) {
    parser->node = PDX_NONE;
    parser->at = strchrnul(parser->at, ';');
    parser->at += *parser->at == ';';
    return reject_record(parser->reader);
}

void newick_free(newick_parser *parser) {
    pdx_buffer_free(&parser->word);
    pdx_names_free(&parser->tokens);
    pdx_texts_free(&parser->taxa);
}

static bool take_record(newick_parser *parser) {
    const char *start = parser->at;
    if (!newick_skip(parser))
        return false;
    if (*parser->at == ';' || *parser->at == 0) {
        parser->at += *parser->at == ';';
        return true;
    }
    parser->at = start;
    return newick_tree(parser) && commit_tree(parser->reader, pdx_span_of(""));
}

bool read_newick(labelled_reader *reader) {
    newick_parser parser = {.reader = reader, .at = reader_text(reader).data, .node = PDX_NONE};
    bool ok = true;
    while (ok && *(parser.at = pdx_skip_comments(parser.at)) != 0)
        ok = take_record(&parser) || newick_reject(&parser);
    newick_free(&parser);
    return ok;
}
