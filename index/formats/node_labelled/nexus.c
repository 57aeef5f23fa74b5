/* The trees of a NEXUS file, with the leaves named as its TAXLABELS and TRANSLATE commands say. */
#include <stdio.h>
#include <strings.h>

#include "index/formats/node_labelled/newick.h"

#define WORD_STOPS "[];,= \t\n"

/* The taxa of one block, in `taxa`. */
typedef struct taxon_set {
    size_t begin, end;
} taxon_set;

typedef struct nexus_parser {
    newick_parser newick;
    bool in_trees, in_taxa; /* the block */
    bool has_tree;          /* in this block */
    bool has_matrix;
    pdx_texts taxa;
    taxon_set current, listed; /* the latter in `newick` */
    pdx_names titles;          /* of blocks of taxa */
    PDX_VECTOR(taxon_set) titled;
    uint32_t title;   /* of this block, or PDX_NONE */
    pdx_buffer named; /* the tree being read */
} nexus_parser;

/* Empty before a semicolon, a comma, an equals sign or the end. */
static bool next_word(newick_parser *newick, pdx_span *word) {
    return newick_skip(newick) && newick_word(newick, WORD_STOPS, word);
}

static bool ends_command(newick_parser *newick) {
    bool ends = *newick->at == ';' || *newick->at == 0;
    newick->at += *newick->at == ';';
    return ends;
}

/* Outside names a quote may stand alone, and a single one may span lines. */
static const char *closing_quote(const char *at) {
    if (*at != '"')
        return *at == '\'' ? strchr(at + 1, '\'') : NULL;
    at += 1 + strcspn(at + 1, "\"\n");
    return *at == '"' ? at : NULL;
}

/* Passes over the rest of a command, and keeps its words unless `words` is NULL. */
static bool pass_command(newick_parser *newick, pdx_texts *words) {
    for (pdx_span word = {0}; !ends_command(newick);) {
        newick->at += pdx_is_one_of(*newick->at, ",=]");
        if (!newick_skip(newick))
            return false;
        const char *closing = words ? NULL : closing_quote(newick->at);
        if (closing)
            newick->at = closing + 1;
        else if (!words)
            newick->at += strcspn(newick->at, WORD_STOPS);
        else if (!newick_word(newick, WORD_STOPS, &word) ||
                 (word.size > 0 && !pdx_texts_add(words, word, newick->reader->error)))
            return false;
    }
    return true;
}

/* A token keeps its first meaning. */
static bool add_token(newick_taxa *taxa, pdx_span token, pdx_span taxon, pdx_error *error) {
    uint32_t id;
    return pdx_names_add(&taxa->tokens, token, &id, error) &&
           (id < taxa->names.ends.count || pdx_texts_add(&taxa->names, taxon, error));
}

static bool translate(nexus_parser *parser) {
    newick_parser *newick = &parser->newick;
    for (pdx_span word; newick_skip(newick); newick->at += *newick->at == ',') {
        if (ends_command(newick))
            return true;
        parser->named.size = 0;
        if (!next_word(newick, &word))
            return false;
        pdx_buffer_span(&parser->named, word);
        if (!next_word(newick, &word) || !newick_skip(newick) ||
            !pdx_buffer_ok(&parser->named, newick->reader->error))
            return false;
        if (word.size == 0 || !pdx_is_one_of(*newick->at, ",;"))
            return reader_fail(newick->reader, newick->at,
                               "TRANSLATE needs pairs of a token and a name, with commas between; "
                               "quote a name with blanks");
        if (!add_token(&newick->translated, pdx_buffer_view(&parser->named), word,
                       newick->reader->error))
            return false;
    }
    return false;
}

static bool take_taxa(nexus_parser *parser) {
    parser->current.begin = parser->taxa.ends.count;
    bool ok = pass_command(&parser->newick, &parser->taxa);
    parser->current.end = parser->taxa.ends.count;
    if (parser->title != PDX_NONE)
        parser->titled.items[parser->title] = parser->current;
    return ok;
}

/* Mesquite gives each block of taxa a TITLE, and a block of trees a "LINK TAXA = title". */
static bool take_title(nexus_parser *parser) {
    pdx_error *error = parser->newick.reader->error;
    pdx_span title;
    return next_word(&parser->newick, &title) &&
           pdx_names_add(&parser->titles, title, &parser->title, error) &&
           (parser->title < parser->titled.count ||
            pdx_push(&parser->titled, (taxon_set){0}, error)) &&
           pass_command(&parser->newick, NULL);
}

static bool take_link(nexus_parser *parser) {
    pdx_texts words = {0};
    bool ok = pass_command(&parser->newick, &words);
    uint32_t title;
    for (size_t i = 0; ok && i + 1 < words.ends.count; i += 2)
        if (pdx_span_is_any(pdx_texts_at(&words, i), "taxa") &&
            pdx_names_find(&parser->titles, pdx_texts_at(&words, i + 1), &title))
            parser->current = parser->titled.items[title];
    pdx_texts_free(&words);
    return ok;
}

/* A leaf that is neither a token nor a taxon may be a taxon's number. */
static bool number_taxa(nexus_parser *parser) {
    newick_taxa *listed = &parser->newick.listed;
    newick_taxa_free(listed);
    parser->listed = parser->current;
    for (size_t numbers = 0; numbers < 2; numbers++) {
        for (size_t i = parser->current.begin; i < parser->current.end; i++) {
            char number[24];
            pdx_span taxon = pdx_texts_at(&parser->taxa, i);
            snprintf(number, sizeof number, "%zu", i - parser->current.begin + 1);
            if (!add_token(listed, numbers ? pdx_span_of(number) : taxon, taxon,
                           parser->newick.reader->error))
                return false;
        }
    }
    return true;
}

static bool before_first_tree(nexus_parser *parser) {
    taxon_set set = parser->current;
    if (parser->has_matrix && set.begin == set.end &&
        parser->newick.translated.names.ends.count == 0)
        pdx_document_note(parser->newick.reader->document, parser->newick.at,
                          "there is no TRANSLATE or TAXLABELS, so a leaf that is the number of a "
                          "row of the MATRIX stays that number");
    parser->has_tree = true;
    return (set.begin == parser->listed.begin && set.end == parser->listed.end) ||
           number_taxa(parser);
}

static bool take_tree(nexus_parser *parser) {
    newick_parser *newick = &parser->newick;
    node_labelled_reader *reader = newick->reader;
    pdx_span name;
    if ((!parser->has_tree && !before_first_tree(parser)) || !newick_skip(newick))
        return false;
    newick->at += *newick->at == '*';
    if (!newick_skip(newick) || !newick_word(newick, "[;=(\n", &name))
        return false;
    parser->named.size = 0;
    pdx_buffer_span(&parser->named, name);
    if (!pdx_buffer_ok(&parser->named, reader->error) || !newick_skip(newick))
        return false;
    if (*newick->at != '=')
        return reader_expected(reader, newick->at, "'=' after the name of the tree");
    newick->at++;
    return newick_tree(newick) && commit_tree(reader, pdx_buffer_view(&parser->named));
}

static bool take_command(nexus_parser *parser) {
    newick_parser *newick = &parser->newick;
    pdx_span word;
    if (!next_word(newick, &word))
        return false;
    if (pdx_span_is_any(word, "#NEXUS"))
        return true;
    if (parser->in_trees && pdx_span_is_any(word, "tree utree"))
        return take_tree(parser) || newick_reject(newick);
    if (parser->in_trees && pdx_span_is_any(word, "translate"))
        return translate(parser);
    if (parser->in_trees && pdx_span_is_any(word, "link"))
        return take_link(parser);
    if (parser->in_taxa && pdx_span_is_any(word, "title"))
        return take_title(parser);
    if (pdx_span_is_any(word, "taxlabels"))
        return take_taxa(parser);
    parser->has_matrix |= pdx_span_is_any(word, "matrix");
    if (pdx_span_is_any(word, "begin")) {
        if (!next_word(newick, &word))
            return false;
        parser->in_trees = pdx_span_is_any(word, "trees");
        parser->in_taxa = pdx_span_is_any(word, "taxa");
        parser->title = PDX_NONE;
        parser->has_tree = false;
        newick_taxa_free(&newick->translated);
    }
    return pass_command(newick, NULL);
}

bool read_nexus(node_labelled_reader *reader) {
    nexus_parser parser = {
        .newick = {.reader = reader, .at = reader_text(reader).data, .node = PDX_NONE},
        .title = PDX_NONE};
    bool ok = true;
    while (ok && *parser.newick.at != 0)
        ok = take_command(&parser);
    newick_free(&parser.newick);
    pdx_texts_free(&parser.taxa);
    pdx_names_free(&parser.titles);
    pdx_free(parser.titled.items);
    pdx_buffer_free(&parser.named);
    return ok;
}

bool pdx_starts_nexus(const char *text) {
    return strncasecmp(pdx_skip_space(text), "#NEXUS", strlen("#NEXUS")) == 0;
}
