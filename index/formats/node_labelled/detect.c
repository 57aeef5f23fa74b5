/* Recognises the format of a file, and runs its reader. */
#include "index/formats/node_labelled/glycan_files.h"
#include "index/formats/node_labelled/iupac_words.h"
#include "index/formats/node_labelled/reader.h"
#include "index/formats/node_labelled/xml_elements.h"
#include "index/formats/taxonomies/lineage_table.h"
#include "index/formats/taxonomies/ncbi_dump.h"
#include "index/formats/taxonomies/ontology.h"

typedef struct format {
    const char *name;
    bool (*read)(node_labelled_reader *reader);
    const char *extensions; /* for where the content does not tell */
} format;

static const format formats[] = {
    {"newick", read_newick, "nwk newick nhx dnd tre tree treefile"},
    {"nexus", read_nexus, ""},
    {"iupac", read_iupac, "iupac"},
    {"glycoct", read_glycoct, "glycoct"},
    {"kcf", read_kcf, "kcf"},
    {"xml", read_xml, ""},
    {"phyloxml", read_phyloxml, ""},
    {"obo", read_ontology, "obo"},
    {"lineages", read_lineages, ""},
    {"kgml", read_kgml, ""},
    {"dot", read_dot, "gv dot"},
    {"table", read_parent_table, "tsv csv dmp"},
    {"path", read_label_paths, ""},
};

static const format *format_named(const char *name) {
    for (size_t i = 0; i < PDX_COUNT(formats); i++)
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
    return NULL;
}

bool pdx_node_labelled_check_format(const char *name, pdx_error *error) {
    return format_named(name) ||
           pdx_fail_argument(error, "--format must be " PDX_NODE_LABELLED_FORMATS ", not '%s'",
                             name);
}

static bool starts_with_word(const char *text, const char *word) {
    return strncmp(text, word, strlen(word)) == 0 && pdx_is_space(text[strlen(word)]);
}

/* A lone label and a comment are both valid starts. A bracket may also open a glycan's branch. */
static bool is_newick(pdx_span text) {
    while (text.size > 0 && pdx_is_space(text.data[text.size - 1]))
        text.size--;
    if (starts_with_modifier(text) && holds_iupac(text) && !pdx_span_has(text, ';'))
        return false;
    if (text.data[0] == '(' || (text.data[0] == '[' && pdx_span_ends_with(text, ";")) ||
        pdx_starts_newick(text.data))
        return true;
    bool ends_so = pdx_span_ends_with(text, ";");
    pdx_span line = pdx_span_trim(pdx_span_cut(&text, '\n'));
    pdx_span first = pdx_span_cut(&line, ';');
    return first.data[first.size] == ';' && !pdx_span_has(first, '\t') &&
           !pdx_span_is(first, "sep=") &&
           ((line.size == 0 && ends_so) || *pdx_skip_space(line.data) == '(');
}

static const char *format_of_content(pdx_span text) {
    enum { SAMPLE = 1 << 16 };
    if (pdx_starts_nexus(text.data))
        return "nexus";
    const char *start = pdx_skip_comments(text.data);
    text = pdx_span_between(start, text.data + text.size);
    if (start[0] == '<')
        return xml_is_kgml(text) ? "kgml" : "xml";
    if (starts_with_word(start, "RES") && pdx_is_digit(*pdx_skip_space(start + strlen("RES"))))
        return "glycoct";
    if ((starts_with_word(start, "ENTRY") && pdx_span_find(text, "\nNODE")) ||
        (starts_with_word(start, "NODE") && pdx_span_find(text, "\nEDGE")))
        return "kcf";
    if (pdx_starts_dot(start))
        return "dot";
    if (pdx_is_obo((pdx_span){start, pdx_min(text.size, SAMPLE)}))
        return "obo";
    if (is_newick(text))
        return "newick";
    return holds_linkage((pdx_span){start, pdx_min(text.size, SAMPLE)}) ? "iupac" : NULL;
}

/* A path a/b/c may have any labels, so only prefixes show that a query is a lineage. */
static bool is_lineages(pdx_document *document, const pdx_node_labelled_options *options) {
    pdx_span text = pdx_document_text(document);
    return !(options->is_query && pdx_span_has(pdx_span_cut(&text, ';'), '/')) &&
           pdx_shows_lineages(document, options->separator, options->is_query);
}

static const format *recognise(pdx_document *document, const pdx_node_labelled_options *options) {
    pdx_span text = pdx_document_text(document);
    const char *name = options->format ? options->format : format_of_content(text);
    name = name ? name : recognise_glycans(document, options);
    bool has_tabs = pdx_span_has(text, '\t');
    if (!name && is_lineages(document, options))
        name = "lineages";
    if (!name && !options->is_query && is_glycan_header_alone(text))
        name = "iupac";
    if (!name && !has_tabs && options->is_query && !pdx_span_mentions(text, ", ;"))
        name = "path";
    for (size_t i = 0; !name && !has_tabs && i < PDX_COUNT(formats); i++)
        if (pdx_document_is_named(document, formats[i].extensions))
            return &formats[i];
    return format_named(name ? name : options->is_query && !has_tabs ? "path" : "table");
}

/* Files of one stem, in several folders, are told apart by their paths. */
static bool choose_stem(node_labelled_reader *reader, pdx_buffer *room) {
    pdx_names *stems = &reader->into->stems;
    pdx_span stem = pdx_document_stem(reader->document);
    uint32_t id;
    if (pdx_names_find(stems, stem, &id))
        stem = pdx_span_of(reader->document->name);
    if (!pdx_buffer_reserve(room, 4 * stem.size + 16))
        return pdx_buffer_ok(room, reader->error);
    pdx_escape(stem, room->data, room->capacity);
    reader->stem = pdx_span_of(room->data);
    return pdx_names_add(stems, stem, &id, reader->error);
}

bool pdx_node_labelled_parse(pdx_node_labelled *into, pdx_document *document,
                             const pdx_node_labelled_options *options, pdx_error *error) {
    xml_encoding declared = xml_declared_encoding(pdx_document_text(document));
    if ((options->format && !pdx_node_labelled_check_format(options->format, error)) ||
        !pdx_document_to_utf8(document, declared.name[0] ? declared.name : NULL, error))
        return false;
    if (!options->format && !options->is_query && pdx_dump_part_of(document) != PDX_NO_DUMP_PART)
        return pdx_read_dump_part(document, false, &into->taxa, error);
    const format *chosen = recognise(document, options);
    if (document->lacked_memory)
        return pdx_fail_memory(error);
    into->format = !into->format || into->format == chosen->name ? chosen->name : "mixed";
    node_labelled_reader reader = {
        .into = into, .options = options, .document = document, .error = error};
    pdx_buffer stem = {0};
    size_t trees = pdx_node_labelled_trees(into);
    size_t skipped = into->skipped;
    bool ok = choose_stem(&reader, &stem) && chosen->read(&reader);
    reader_finish(&reader);
    pdx_buffer_free(&stem);
    trees = pdx_node_labelled_trees(into) - trees;
    if (ok && trees > 0 && options->label && !reader.met_label)
        return pdx_fail(error, PDX_BAD_INPUT, "%s: no node of this %s file has the --label '%s'",
                        document->name, chosen->name, options->label);
    if (ok && options->termini && strcmp(options->termini, "none") != 0 &&
        chosen->read != read_iupac)
        return pdx_fail_argument(
            error, "%s: --termini is for motifs in IUPAC notation, and this is read as %s",
            document->name, chosen->name);
    if (ok && into->skipped > skipped)
        pdx_document_note(document, NULL, "skipped %zu in all", into->skipped - skipped);
    else if (ok && trees == 0)
        pdx_document_note(document, NULL, "there is no tree or graph in it");
    return ok;
}

bool pdx_node_labelled_read(pdx_node_labelled *into, const char *path,
                            const pdx_node_labelled_options *options, const pdx_progress *progress,
                            pdx_error *error) {
    pdx_document document;
    bool ok = pdx_document_read(&document, pdx_source_name(path), pdx_source_open(path, error),
                                progress, error) &&
              pdx_node_labelled_parse(into, &document, options, error);
    pdx_document_free(&document);
    return ok;
}

void pdx_node_labelled_free(pdx_node_labelled *labelled) {
    pdx_names_free(&labelled->labels);
    pdx_free(labelled->node_labels.items);
    pdx_names_free(&labelled->linkages);
    pdx_free(labelled->node_linkages.items);
    pdx_buffer_free(&labelled->termini);
    pdx_free(labelled->parents.items);
    pdx_free(labelled->arcs.items);
    pdx_free(labelled->arc_labels.items);
    pdx_texts_free(&labelled->node_names);
    pdx_texts_free(&labelled->tree_names);
    pdx_free(labelled->tree_starts.items);
    pdx_names_free(&labelled->stems);
    pdx_term_names_free(&labelled->taxa);
    *labelled = (pdx_node_labelled){0};
}
