/* phyloXML as the trees of its clades (Han and Zmasek, BMC Bioinformatics 10:356). */
#include "index/formats/node_labelled/reader.h"
#include "index/formats/node_labelled/xml_elements.h"

/* What can label a clade. Without --label, the first of the usual ones that it has does. */
static const struct {
    const char *holder, *element, *key;
} fields[] = {
    {"clade", "name", "name"},
    {"taxonomy", "scientific_name", "scientific_name"},
    {"taxonomy", "code", "code"},
    {"taxonomy", "common_name", "common_name"},
    {"sequence", "name", "sequence"},
    {"sequence", "symbol", "symbol"},
    {"sequence", "accession", "accession"},
    {"taxonomy", "id", "id"},
    {"taxonomy", "rank", "rank"},
};

enum { NO_FIELD = PDX_COUNT(fields), USUAL_FIELDS = NO_FIELD - 1 };

typedef struct phyloxml_parser {
    node_labelled_reader *reader;
    bool in_phylogeny;
    uint32_t clade;         /* the one that is open, or PDX_NONE */
    size_t depth;           /* of the open element, below that clade or the phylogeny */
    const char *holder;     /* what the open element at depth 1 is among the fields' holders */
    pdx_buffer labelled_by; /* by clade, a field */
    pdx_buffer text, tree_name;
} phyloxml_parser;

static pdx_span local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return pdx_span_of(colon ? colon + 1 : name);
}

static bool enter(void *context, const xml_element *element) {
    phyloxml_parser *parser = context;
    const pdx_span tag = local_name(element->name);
    parser->text.size = 0;
    if (!parser->in_phylogeny) {
        parser->in_phylogeny = pdx_span_is(tag, "phylogeny");
        parser->tree_name.size = parser->labelled_by.size = 0;
        return true;
    }
    if (parser->depth == 0 && pdx_span_is(tag, "clade")) {
        pdx_buffer_put(&parser->labelled_by, NO_FIELD);
        return pdx_buffer_ok(&parser->labelled_by, parser->reader->error) &&
               draft_add(parser->reader, parser->clade, &parser->clade) &&
               draft_set_name(parser->reader, parser->clade, xml_attribute(element, "id_source"));
    }
    if (parser->depth++ == 0)
        parser->holder = pdx_span_is(tag, "taxonomy")   ? "taxonomy"
                         : pdx_span_is(tag, "sequence") ? "sequence"
                                                        : "";
    return true;
}

/* XML may wrap a name, so each run of white space is one blank. */
static void take_text(void *context, pdx_span piece) {
    pdx_buffer *text = &((phyloxml_parser *)context)->text;
    for (size_t i = 0; i < piece.size; i++)
        if (!pdx_is_space(piece.data[i]))
            pdx_buffer_put(text, piece.data[i]);
        else if (text->size > 0 && text->data[text->size - 1] != ' ')
            pdx_buffer_put(text, ' ');
}

static size_t field_of(const phyloxml_parser *parser, pdx_span tag) {
    const char *holder = parser->depth == 0 ? "clade" : (parser->depth == 1 ? parser->holder : "");
    size_t field = 0;
    while (field < NO_FIELD &&
           !(strcmp(holder, fields[field].holder) == 0 && pdx_span_is(tag, fields[field].element)))
        field++;
    return field;
}

static bool take_field(phyloxml_parser *parser, size_t field) {
    node_labelled_reader *reader = parser->reader;
    const char *key = reader->options->label;
    const pdx_span text = pdx_span_trim(pdx_buffer_view(&parser->text));
    if (field == NO_FIELD || text.size == 0)
        return true;
    if (parser->clade == PDX_NONE) {
        pdx_buffer_span(&parser->tree_name, field == 0 ? text : pdx_span_of(""));
        return pdx_buffer_ok(&parser->tree_name, reader->error);
    }
    char *labelled_by = &parser->labelled_by.data[parser->clade];
    if (key ? strcmp(key, fields[field].key) != 0 : field >= USUAL_FIELDS)
        return field > 0 || draft_set_name(reader, parser->clade, text);
    if (field >= (size_t)*labelled_by)
        return true;
    *labelled_by = (char)field;
    reader->met_label = true;
    return draft_set_label(reader, parser->clade, text);
}

static bool leave(void *context, const char *name) {
    phyloxml_parser *parser = context;
    node_labelled_reader *reader = parser->reader;
    if (!parser->in_phylogeny)
        return true;
    if (parser->depth > 0) {
        parser->depth--;
        return pdx_buffer_ok(&parser->text, reader->error) &&
               take_field(parser, field_of(parser, local_name(name)));
    }
    if (parser->clade != PDX_NONE) {
        parser->clade = reader->nodes.items[parser->clade].parent;
        return true;
    }
    parser->in_phylogeny = false;
    return reader->nodes.count == 0 || commit_tree(reader, pdx_buffer_view(&parser->tree_name));
}

bool read_phyloxml(node_labelled_reader *reader) {
    phyloxml_parser parser = {.reader = reader, .clade = PDX_NONE};
    const bool ok = xml_visit(reader->document, &(xml_visitor){enter, leave, &parser, take_text},
                              reader->error) ||
                    reject_record(reader);
    pdx_buffer_free(&parser.labelled_by);
    pdx_buffer_free(&parser.text);
    pdx_buffer_free(&parser.tree_name);
    return ok;
}
