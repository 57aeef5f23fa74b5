/* Newick, with the comments of NHX and BEAST. Underscores stay as they are. */
#include "index/formats/node_labelled/newick.h"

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
    node_labelled_reader *reader = parser->reader;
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

/* In a comment of tags: what follows a value in double quotes, or else this one quote. */
static const char *pass_value(const char *quote) {
    const char *closing = quote + 1 + strcspn(quote + 1, "\"\n");
    bool is_value =
        pdx_is_one_of(quote[-1], "={, ") && *closing == '"' && pdx_is_one_of(closing[1], ",:}] ");
    return (is_value ? closing : quote) + 1;
}

/*
 * What follows the comment that opens here, or NULL. The limit on depth also bounds how many
 * comments that never close can each have a stretch of the text searched.
 */
static const char *pass_comment(const char *at) {
    const char *stops = at[1] == '&' ? "[]\"" : "[]";
    size_t depth = 1;
    for (at++; depth > 0 && depth <= PDX_MAX_COMMENT_NESTING;) {
        at += strcspn(at, stops);
        if (*at == 0)
            break;
        if (*at == '"')
            at = pass_value(at);
        else
            depth = *at++ == '[' ? depth + 1 : depth - 1;
    }
    return depth == 0 ? at : NULL;
}

/* Whether the next quote on the line can open no word, so that this word must go on to it. */
static bool is_closed_later(const char *at, char quote) {
    const char *next = at + strcspn(at, (const char[]){quote, '\n', 0});
    return *next == quote &&
           ((next > at && next[-1] == '\\') || next[1] == 0 || pdx_is_one_of(next[1], ":,);") ||
            (pdx_is_one_of(next[1], " \t\n[") && !pdx_is_one_of(next[-1], "(,)= \t")));
}

/* A quote inside quotes is doubled. Some programs put a backslash before it instead. */
static bool is_escape(const char *at, char quote) {
    return at[0] != 0 && at[1] == quote &&
           (at[0] == quote ||
            (at[0] == '\\' && (pdx_is_letter(at[2]) || is_closed_later(at + 2, quote))));
}

/* What follows the quoted word that opens here, or NULL. */
static const char *pass_quoted(const char *at) {
    char quote = *at;
    for (at++; *at != quote || at[1] == quote; at += 1 + is_escape(at, quote))
        if (*at == 0 || *at == '\n')
            return NULL;
    return at + 1;
}

/* The first of `stops` that is in no comment and no quoted word, or the end. */
static const char *find_stop(const char *at, const char *stops) {
    for (bool starts_word = true; *at != 0 && !strchr(stops, *at);) {
        const char *after = *at == '['                                 ? pass_comment(at)
                            : starts_word && pdx_is_one_of(*at, "'\"") ? pass_quoted(at)
                                                                       : NULL;
        starts_word = pdx_is_one_of(*at, "(),[=") || pdx_is_space(*at);
        at = after ? after : at + 1;
    }
    return at;
}

/* PAML and PHYLIP have a line with the numbers of taxa and trees above the first tree. */
static const char *pass_heading(const char *text) {
    const char *at = pdx_skip_comments(text);
    const char *end = at + strspn(at, "0123456789 \t");
    return *end == '\n' && *pdx_skip_space(end) == '(' ? pdx_skip_space(end) : at;
}

bool pdx_starts_newick(const char *text) {
    const char *at = pass_heading(text);
    for (const char *after; *at == '[' && (after = pass_comment(at)) != NULL;)
        at = pdx_skip_comments(after);
    if (*at++ != '(')
        return false;
    for (size_t depth = 1; depth > 0; depth = *at++ == '(' ? depth + 1 : depth - 1)
        if (!pdx_is_one_of(*(at = find_stop(at, "();")), "()"))
            return false;
    at = find_stop(at, "(),; \t\n");
    if (*at != ';')
        return *pdx_skip_comments(at) == 0;
    at += 1 + strspn(at + 1, " \t");
    return *at == 0 || pdx_is_one_of(*at, "\n[#");
}

bool newick_skip(newick_parser *parser) {
    while (*(parser->at = pdx_skip_space(parser->at)) == '[') {
        const char *end = pass_comment(parser->at);
        if (!end)
            return reader_fail(parser->reader, parser->at,
                               "no ] closes this comment; each [ inside it needs one too, and they "
                               "nest at most %d deep",
                               PDX_MAX_COMMENT_NESTING);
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
    const char *end = pass_quoted(at);
    if (!end)
        return reader_fail(parser->reader, at, "no quote on this line closes this one");
    parser->word.size = 0;
    for (at++; at < end - 1; at++) {
        const bool escapes = is_escape(at, quote);
        if (escapes && *at == '\\' && !parser->noted_backslash) {
            parser->noted_backslash = true;
            pdx_document_note(parser->reader->document, at,
                              "a quote after a backslash is taken as part of the label, here and "
                              "below; to keep the backslash, double the quote");
        }
        at += escapes;
        pdx_buffer_put(&parser->word, *at);
    }
    parser->at = end;
    *word = pdx_buffer_view(&parser->word);
    return pdx_buffer_ok(&parser->word, parser->reader->error);
}

/*
 * Extended Newick writes a node with several parents once for each, as "x#H1" or "#H1". A label
 * like "sample#H1" that comes only once is a name.
 */
static bool check_not_hybrid(newick_parser *parser, pdx_span label) {
    pdx_span tag = label;
    bool is_bare = pdx_span_cut(&tag, '#').size == 0;
    size_t size = tag.size;
    while (tag.size > 0 && pdx_is_digit(tag.data[tag.size - 1]))
        tag.size--;
    if (tag.size == size || !pdx_span_is_any(tag, "H R LGT"))
        return true;
    uint32_t id;
    if (!is_bare && !pdx_names_find(&parser->hybrids, label, &id))
        return pdx_names_add(&parser->hybrids, label, &id, parser->reader->error);
    return reader_fail(parser->reader, label.data,
                       "'%s' is a reticulation of extended Newick, which is not supported; "
                       "give a network as DOT, or quote the label",
                       PDX_SHOW(label));
}

/* Whether the label is a token, which it then replaces. */
static bool find_taxon(const newick_taxa *taxa, pdx_span *label) {
    uint32_t token;
    bool found = pdx_names_find(&taxa->tokens, *label, &token);
    if (found)
        *label = pdx_texts_at(&taxa->names, token);
    return found;
}

static bool take_label(newick_parser *parser, bool is_leaf) {
    node_labelled_reader *reader = parser->reader;
    const char *place = parser->at;
    pdx_span label;
    if (!newick_word(parser, "()[]:;,\n", &label))
        return false;
    if (label.data == place && !check_not_hybrid(parser, label))
        return false;
    if (reader->options->is_motif && label.data != place && pdx_span_is(label, "*"))
        label = pdx_span_of("\\*");
    if (label.data == place && reader->options->is_query && !reader->options->is_motif &&
        pdx_span_is(label, "*"))
        return reader_fail(reader, place,
                           "the wildcard * is not supported here; 'pathdex paths match' takes it, "
                           "and '*' is the label of that name");
    if (is_leaf && parser->translated.names.ends.count + parser->listed.names.ends.count > 0 &&
        !find_taxon(&parser->translated, &label) && !find_taxon(&parser->listed, &label) &&
        pdx_parse_number(label, &(uint64_t){0}))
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
        if (!reader_check_nesting(parser->reader, parser->at, ++parser->depth, PDX_MAX_TREE_NESTING,
                                  "parentheses"))
            return false;
    }
}

bool newick_tree(newick_parser *parser) {
    node_labelled_reader *reader = parser->reader;
    parser->node = PDX_NONE;
    parser->depth = 0;
    pdx_names_free(&parser->hybrids);
    for (bool is_leaf = true;; is_leaf = *parser->at++ == ',') {
        if (!(is_leaf ? descend(parser) : newick_skip(parser)) || !take_label(parser, is_leaf) ||
            !newick_skip(parser) || !pass_numbers(parser))
            return false;
        parser->node = reader->nodes.items[parser->node].parent;
        if (parser->node == PDX_NONE)
            break;
        if (*parser->at != ',' && *parser->at != ')')
            return reader_expected(reader, parser->at, "',' or ')'");
        parser->depth -= *parser->at == ')';
    }
    bool next_starts = *parser->at == '(' && parser->at[-1] == '\n';
    if (*parser->at != ';' && *parser->at != 0 && !next_starts)
        return reader_expected(reader, parser->at, "';' after the root");
    parser->at += *parser->at == ';';
    return true;
}

bool newick_reject(newick_parser *parser) {
    parser->node = PDX_NONE;
    parser->at = find_stop(parser->at, ";");
    parser->at += *parser->at == ';';
    return reject_record(parser->reader);
}

void newick_taxa_free(newick_taxa *taxa) {
    pdx_names_free(&taxa->tokens);
    pdx_texts_free(&taxa->names);
}

void newick_free(newick_parser *parser) {
    pdx_buffer_free(&parser->word);
    newick_taxa_free(&parser->translated);
    newick_taxa_free(&parser->listed);
    pdx_names_free(&parser->hybrids);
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

bool read_newick(node_labelled_reader *reader) {
    newick_parser parser = {
        .reader = reader, .at = pass_heading(reader_text(reader).data), .node = PDX_NONE};
    bool ok = true;
    while (ok && *(parser.at = pdx_skip_comments(parser.at)) != 0)
        ok = take_record(&parser) || newick_reject(&parser);
    newick_free(&parser);
    return ok;
}
