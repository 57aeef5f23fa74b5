/* The trees of a NEXUS file, with the leaves named as its TAXLABELS and TRANSLATE commands say. */
#include <stdio.h>
#include <strings.h>

#include "index/formats/labelled/newick.h"

#define WORD_STOPS "[];,= \t\n"

typedef struct nexus_parser {
    newick_parser newick;
    bool in_trees;    /* the block */
    bool translated;  /* in this block */
    pdx_texts taxa;   /* of the last TAXLABELS */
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

/* Passes over the rest of a command, and keeps its words unless `words` is NULL. */
static bool pass_command(newick_parser *newick, pdx_texts *words) {
    for (pdx_span word = {0}; !ends_command(newick);) {
        newick->at += pdx_is_one_of(*newick->at, ",=]");
        if (!newick_skip(newick))
            return false;
        /* Outside names a quote may span lines, or stand alone. */
        const char *closing = !words && *newick->at == '\'' ? strchr(newick->at + 1, '\'') : NULL;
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
static bool add_token(newick_parser *newick, pdx_span token, pdx_span taxon) {
    uint32_t id;
    return pdx_names_add(&newick->tokens, token, &id, newick->reader->error) &&
           (id < newick->taxa.ends.count ||
            pdx_texts_add(&newick->taxa, taxon, newick->reader->error));
}

static bool translate(nexus_parser *parser) {
    newick_parser *newick = &parser->newick;
    const char *place = newick->at;
    pdx_texts words = {0};
    bool ok =
        pass_command(newick, &words) &&
        (words.ends.count % 2 == 0 ||
         reader_fail(newick->reader, place,
                     "TRANSLATE needs pairs of a token and a name; quote a name with blanks"));
    for (size_t i = 0; ok && i < words.ends.count; i += 2)
        ok = add_token(newick, pdx_texts_at(&words, i), pdx_texts_at(&words, i + 1));
    pdx_texts_free(&words);
    return ok;
}

/* A leaf that is neither a token nor a taxon may be a taxon's number. */
static bool number_taxa(nexus_parser *parser) {
    size_t count = parser->taxa.ends.count;
    for (size_t i = 0; i < 2 * count; i++) {
        char number[24];
        pdx_span taxon = pdx_texts_at(&parser->taxa, i % count);
        snprintf(number, sizeof number, "%zu", i % count + 1);
        if (!add_token(&parser->newick, i < count ? taxon : pdx_span_of(number), taxon))
            return false;
    }
    parser->translated = true;
    return true;
}

static bool take_tree(nexus_parser *parser) {
    newick_parser *newick = &parser->newick;
    labelled_reader *reader = newick->reader;
    pdx_span name;
    if ((!parser->translated && !number_taxa(parser)) || !newick_skip(newick))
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
    if (pdx_span_is_any(word, "taxlabels")) {
        pdx_texts_free(&parser->taxa);
        return pass_command(newick, &parser->taxa);
    }
    if (pdx_span_is_any(word, "begin")) {
        if (!next_word(newick, &word))
            return false;
        parser->in_trees = pdx_span_is_any(word, "trees");
        parser->translated = false;
        pdx_names_free(&newick->tokens);
        pdx_texts_free(&newick->taxa);
    }
    return pass_command(newick, NULL);
}

bool read_nexus(labelled_reader *reader) {
    nexus_parser parser = {
        .newick = {.reader = reader, .at = reader_text(reader).data, .node = PDX_NONE}};
    bool ok = true;
    while (ok && *parser.newick.at != 0)
        ok = take_command(&parser);
    newick_free(&parser.newick);
    pdx_texts_free(&parser.taxa);
    pdx_buffer_free(&parser.named);
    return ok;
}

bool pdx_starts_nexus(const char *text) {
    return strncasecmp(pdx_skip_space(text), "#NEXUS", strlen("#NEXUS")) == 0;
}
