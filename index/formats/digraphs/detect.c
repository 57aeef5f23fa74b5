/* Recognises the format of a graph's file, and runs its reader. */

#include "index/formats/digraphs/reader.h"
#include "index/formats/node_labelled/node_labelled.h"

typedef struct format {
    const char *name;
    bool (*read)(digraph_reader *reader);
    const char *extensions; /* for where the content does not tell */
} format;

static const format formats[] = {
    {"edges", read_edge_list, "tsv edges edgelist el"},
    {"ranking", read_ranking, "order rank ranking"},
    {"dot", read_dot_graph, "gv dot"},
    {"newick", read_newick_graph, "nwk newick nhx"},
    {"metis", read_metis, "metis"},
    {"dimacs", read_dimacs, "dimacs"},
    {"obo", read_obo, "obo"},
};

static const format *format_named(pdx_span name) {
    for (size_t i = 0; i < PDX_COUNT(formats); i++)
        if (pdx_span_is(name, formats[i].name))
            return &formats[i];
    return NULL;
}

bool pdx_named_digraphs_check_format(pdx_span name, pdx_error *error) {
    return format_named(name) || pdx_span_is(name, "auto") ||
           pdx_fail_argument(error, "--format must be " PDX_GRAPH_FORMATS ", not '%s'",
                             PDX_SHOW(name));
}

static const char *format_of_content(const digraph_reader *reader) {
    pdx_span text = pdx_document_text(reader->document);
    const char *start = pdx_skip_comments(text.data);
    while (text.size > 0 && pdx_is_space(text.data[text.size - 1]))
        text.size--;
    if (pdx_starts_dot(start))
        return "dot";
    if ((pdx_is_one_of(*start, "([") && pdx_span_ends_with(text, ";")) ||
        pdx_starts_nexus(text.data) || pdx_starts_newick(start))
        return "newick";
    if (is_obo(reader))
        return "obo";
    if (is_dimacs(reader))
        return "dimacs";
    if (is_headed_as_ranking(reader))
        return "ranking";
    return is_metis(reader) ? "metis" : "";
}

static const format *recognise(const digraph_reader *reader) {
    const format *found = format_named(reader->options->format);
    found = found ? found : format_named(pdx_span_of(format_of_content(reader)));
    for (size_t i = 0; !found && i < PDX_COUNT(formats); i++)
        if (pdx_document_is_named(reader->document, formats[i].extensions))
            found = &formats[i];
    return found ? found : format_named(pdx_span_of(has_one_column(reader) ? "ranking" : "edges"));
}

static bool add_name(const digraph_reader *reader) {
    pdx_span relations = reader->options->relations;
    const char *slash = strrchr(reader->document->name, '/');
    pdx_error name;
    pdx_error_set(&name, PDX_OK, "%s%s%.*s", slash ? slash + 1 : reader->document->name,
                  relations.size > 0 ? ":" : "", (int)relations.size,
                  relations.size > 0 ? relations.data : "");
    return pdx_texts_add(&reader->into->names, pdx_span_of(name.message), reader->error);
}

/* The name of a format that would pass for an edge list, or NULL. */
static const char *foreign_format(const char *start) {
    static const char *const marks[][2] = {
        {"<?xml", "XML"},       {"<graphml", "XML"},
        {"<gexf", "XML"},       {"*Vertices", "Pajek"},
        {"*vertices", "Pajek"}, {"*Network", "Pajek"},
        {"Creator \"", "GML"},  {"%%MatrixMarket", "Matrix Market"},
    };
    for (size_t i = 0; i < PDX_COUNT(marks); i++)
        if (strncmp(start, marks[i][0], strlen(marks[i][0])) == 0)
            return marks[i][1];
    if (strncmp(start, "graph", strlen("graph")) == 0 &&
        *pdx_skip_space(start + strlen("graph")) == '[')
        return "GML";
    return *start == '{' && *pdx_skip_space(start + 1) == '"' ? "JSON" : NULL;
}

static bool read_graph(digraph_reader *reader) {
    pdx_document *document = reader->document;
    const char *start = pdx_skip_comments(pdx_document_text(document).data);
    const char *foreign = reader->options->format.size == 0 ? foreign_format(start) : NULL;
    if (foreign)
        return graph_fail(reader, start, "this is %s, and a graph must be " PDX_GRAPH_FORMATS,
                          foreign);
    const format *chosen = recognise(reader);
    reader->graph->format = chosen->name;
    if (reader->options->relations.size > 0 && chosen->read != read_obo)
        return pdx_fail(reader->error, PDX_BAD_INPUT, "%s: only OBO has relations, and this is %s",
                        document->name, chosen->name);
    if (!chosen->read(reader) || !add_name(reader))
        return false;
    if (reader->graph->vertices == 0)
        return pdx_fail(reader->error, PDX_BAD_INPUT, "%s: there is no vertex in it",
                        document->name);
    if (reader->shared == 0 && reader->into->graphs.count > 1)
        pdx_document_note(document, NULL,
                          "warning: it shares no vertex with the inputs before it, so each vertex "
                          "reaches only itself in all of them; names are compared as text");
    return true;
}

bool pdx_named_digraphs_read(pdx_named_digraphs *into, const char *path,
                             const pdx_digraph_file_options *options, const pdx_progress *progress,
                             pdx_error *error) {
    if ((options->format.size > 0 && !pdx_named_digraphs_check_format(options->format, error)) ||
        !pdx_push(&into->graphs, (pdx_input_digraph){0}, error))
        return false;
    pdx_document document;
    digraph_reader reader = {
        into, &into->graphs.items[into->graphs.count - 1], options, &document, error, 0};
    bool ok = pdx_document_read(&document, pdx_source_name(path), pdx_source_open(path, error),
                                progress, error) &&
              pdx_document_to_utf8(&document, NULL, error) && read_graph(&reader);
    into->largest_file = pdx_max(into->largest_file, document.text.size);
    pdx_document_free(&document);
    return ok;
}

void pdx_named_digraphs_free(pdx_named_digraphs *graphs) {
    for (size_t i = 0; i < graphs->graphs.count; i++)
        pdx_free(graphs->graphs.items[i].arcs.items);
    pdx_free(graphs->graphs.items);
    pdx_names_free(&graphs->vertices);
    pdx_texts_free(&graphs->names);
    pdx_free(graphs->last_in.items);
    *graphs = (pdx_named_digraphs){0};
}
