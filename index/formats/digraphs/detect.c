/* Recognises the format of a graph's file, and runs its reader. */

#include "index/formats/digraphs/reader.h"
#include "index/formats/node_labelled/node_labelled.h"
#include "index/formats/node_labelled/xml_elements.h"
#include "index/formats/tables/other_graphs.h"
#include "index/formats/taxonomies/ncbi_dump.h"

static bool is_dot(const digraph_reader *reader) {
    return pdx_starts_dot(pdx_document_text(reader->document).data);
}

static bool is_newick(const digraph_reader *reader) {
    pdx_span text = pdx_document_text(reader->document);
    const char *start = pdx_skip_comments(text.data);
    while (text.size > 0 && pdx_is_space(text.data[text.size - 1]))
        text.size--;
    return (pdx_is_one_of(*start, "([") && pdx_span_ends_with(text, ";")) ||
           pdx_starts_nexus(text.data) || pdx_starts_newick(start);
}

static bool resembles_ranking(const digraph_reader *reader) {
    const pdx_digraph_file_options *options = reader->options;
    bool is_asked = options->rank_by.size > 0 || options->rank_order != PDX_ORDER_RECOGNISED;
    return reader->sample->ranking > (is_asked ? NO_RANKING : MAYBE_RANKING) ||
           (reader->sample->has_one_column && !pdx_document_is_named(reader->document, "tsv"));
}

static bool resembles_matrix(const digraph_reader *reader) {
    return reader->sample->is_matrix;
}

static bool refuse_matrix(digraph_reader *reader) {
    const graph_sample *sample = reader->sample;
    const char *separator = sample->separator == ' '    ? "r'\\s+'"
                            : sample->separator == '\t' ? "'\\t'"
                            : sample->separator == ';'  ? "';'"
                                                        : "','";
    pdx_error command;
    pdx_error_set(&command, PDX_OK,
                  "python3 -c \"import pandas,sys; m=pandas.read_csv(sys.argv[1],sep=%s%s); "
                  "m.index=m.columns; m=m.stack(); "
                  "m[m!=0].to_csv('g.csv',index_label=['from','to'])\" FILE",
                  separator,
                  sample->has_row_names               ? ",index_col=0"
                  : sample->rows.columns[0].words > 0 ? ""
                                                      : ",header=None");
    return pdx_fail_other_graph(reader->document,
                                &(pdx_other_graph){"an adjacency matrix", NULL, command.message},
                                PDX_GRAPH_FORMATS, reader->error);
}

/* A file is in the first format that it shows; or else is named for; or else resembles. */
typedef struct format {
    const char *name;
    bool (*read)(digraph_reader *reader);
    bool (*shows)(const digraph_reader *reader); /* NULL too where `recognise` knows */
    const char *extensions;
    bool (*resembles)(const digraph_reader *reader);
    const char *guess; /* what a note then says of it, unless the reader has its own */
} format;

static const format formats[] = {
    {"edges", read_edge_list, NULL, "edges edgelist el", NULL, NULL},
    {"escaped", read_escaped_edges, NULL, "", NULL, NULL},
    {"dot", read_dot_graph, is_dot, "gv dot", NULL, NULL},
    {"graphml", read_graphml, NULL, "graphml", NULL, NULL},
    {"mtx", read_matrix_market, NULL, "", NULL, NULL},
    {"newick", read_newick_graph, is_newick, "nwk newick nhx", NULL, NULL},
    {"obo", read_obo, is_obo, "obo", NULL, NULL},
    {"dimacs", read_dimacs, is_dimacs, "dimacs", NULL, NULL},
    {"lineages", read_lineage_graph, NULL, "", resembles_lineages,
     "lineages, with an arc from each taxon to the one above it"},
    {"parents", read_parent_graph, NULL, "", NULL, NULL},
    {"arrows", read_arrows, NULL, "", resembles_arrows, NULL},
    {"matrix", refuse_matrix, NULL, "", resembles_matrix, NULL},
    {"sif", read_sif, NULL, "sif", resembles_sif, "SIF: a source, a relation and its targets"},
    {"ranking", read_ranking, NULL, "order rank ranking rnk", resembles_ranking, NULL},
    {"adjlist", read_adjacency_list, is_adjacency_list, "adjlist", resembles_adjacency_list,
     "an adjacency list: a vertex and all its heads"},
    {"metis", read_metis, is_metis, "metis", NULL, NULL},
};

static const format *format_named(pdx_span name) {
    for (size_t i = 0; i < PDX_COUNT(formats); i++)
        if (pdx_span_is(name, formats[i].name) && formats[i].read != refuse_matrix)
            return &formats[i];
    return NULL;
}

bool pdx_named_digraphs_check_format(pdx_span name, pdx_error *error) {
    return format_named(name) || pdx_span_is(name, "auto") ||
           pdx_fail_argument(error, "--format must be " PDX_GRAPH_FORMATS ", not '%s'",
                             PDX_SHOW(name));
}

static const format *format_shown(const digraph_reader *reader) {
    for (const format *each = formats; each < formats + PDX_COUNT(formats); each++)
        if (each->shows && each->shows(reader))
            return each;
    for (const format *each = formats; each < formats + PDX_COUNT(formats); each++)
        if (pdx_document_is_named(reader->document, each->extensions))
            return each;
    return NULL;
}

/* The notes of this look are left to the reader, which looks again. */
static const format *format_resembled(digraph_reader *reader) {
    const pdx_progress *progress = reader->document->progress;
    const format *found = NULL;
    reader->document->progress = NULL;
    take_sample(reader->document, reader->options->separator, reader->sample);
    for (const format *each = formats; !found && each < formats + PDX_COUNT(formats); each++)
        found = each->resembles && each->resembles(reader) ? each : NULL;
    reader->document->progress = progress;
    reader->is_guessed = true;
    if (found && found->guess)
        pdx_document_note(
            reader->document, NULL,
            "this is read as %s; --format edges takes the first two columns as an arc",
            found->guess);
    return found ? found : format_named(pdx_span_of("edges"));
}

/* NULL, with the error set, for a format that is known and not read. */
static const format *recognise(digraph_reader *reader) {
    const format *found = format_named(reader->options->format);
    if (found || is_escaped_edges(reader))
        return found ? found : format_named(pdx_span_of("escaped"));
    const pdx_other_graph *other = pdx_other_graph_shown(reader->document);
    if (!other && (found = format_shown(reader)))
        return found;
    other = other ? other : pdx_other_graph_named(reader->document);
    if (!other)
        return format_resembled(reader);
    if (other->join_format)
        return format_named(pdx_span_of(other->join_format));
    pdx_fail_other_graph(reader->document, other, PDX_GRAPH_FORMATS, reader->error);
    return NULL;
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

static bool read_graph(digraph_reader *reader) {
    pdx_document *document = reader->document;
    const format *chosen = recognise(reader);
    if (!chosen || (document->lacked_memory && !pdx_fail_memory(reader->error)))
        return false;
    reader->graph->format = chosen->name;
    if (reader->options->relations.size > 0 && chosen->read != read_obo && chosen->read != read_sif)
        return pdx_fail(reader->error, PDX_BAD_INPUT,
                        "%s: only OBO has relations, and SIF; this is %s", document->name,
                        chosen->name);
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

static bool add_dump_part(pdx_named_digraphs *into, pdx_document *document, pdx_error *error) {
    pdx_term_names names = {0};
    const bool ok =
        pdx_read_dump_part(document, true, &names, error) && graph_keep_names(into, &names, error);
    pdx_term_names_free(&names);
    return ok;
}

static bool add_document(pdx_named_digraphs *into, pdx_document *document,
                         const pdx_digraph_file_options *options, pdx_error *error) {
    xml_encoding declared = xml_declared_encoding(pdx_document_text(document));
    if (!pdx_document_to_utf8(document, declared.name[0] ? declared.name : NULL, error))
        return false;
    into->largest_file = pdx_max(into->largest_file, document->text.size);
    if (!format_named(options->format) && pdx_dump_part_of(document) != PDX_NO_DUMP_PART)
        return add_dump_part(into, document, error);
    if (!pdx_push(&into->graphs, (pdx_input_digraph){0}, error))
        return false;
    graph_sample sample = {0};
    digraph_reader reader = {into,    &into->graphs.items[into->graphs.count - 1],
                             options, document,
                             error,   .sample = &sample};
    const bool ok = read_graph(&reader);
    pdx_names_free(&reader.relations);
    return ok;
}

bool pdx_named_digraphs_read(pdx_named_digraphs *into, const char *path,
                             const pdx_digraph_file_options *options, const pdx_progress *progress,
                             pdx_error *error) {
    if (options->format.size > 0 && !pdx_named_digraphs_check_format(options->format, error))
        return false;
    pdx_document document;
    bool ok = pdx_document_read(&document, pdx_source_name(path), pdx_source_open(path, error),
                                progress, error) &&
              add_document(into, &document, options, error);
    pdx_document_free(&document);
    return ok;
}

bool pdx_digraph_lines_are_plain(pdx_span lines, bool *are_plain, pdx_error *error) {
    pdx_document document = {.name = ""};
    pdx_named_digraphs read = {0};
    pdx_buffer_span(&document.text, lines);
    bool ok = pdx_terminate(&document.text, error) &&
              add_document(&read, &document, &(pdx_digraph_file_options){0}, error);
    *are_plain = ok && read.graphs.count > 0;
    for (size_t i = 0; *are_plain && lines.size > 0; i++) {
        const pdx_u64s *arcs = &read.graphs.items[0].arcs;
        pdx_span head = pdx_span_cut(&lines, '\n');
        pdx_span tail = pdx_span_cut(&head, '\t');
        *are_plain =
            i < arcs->count &&
            pdx_span_equal(tail, pdx_names_at(&read.vertices, pdx_arc_tail(arcs->items[i]))) &&
            pdx_span_equal(head, pdx_names_at(&read.vertices, pdx_arc_head(arcs->items[i])));
    }
    pdx_named_digraphs_free(&read);
    pdx_document_free(&document);
    return ok || error->status != PDX_NO_MEMORY;
}

void pdx_named_digraphs_free(pdx_named_digraphs *graphs) {
    for (size_t i = 0; i < graphs->graphs.count; i++)
        pdx_free(graphs->graphs.items[i].arcs.items);
    pdx_free(graphs->graphs.items);
    for (size_t i = 0; i < graphs->terms.count; i++)
        pdx_term_names_free(&graphs->terms.items[i]);
    pdx_free(graphs->terms.items);
    pdx_names_free(&graphs->vertices);
    pdx_texts_free(&graphs->names);
    pdx_free(graphs->last_in.items);
    *graphs = (pdx_named_digraphs){0};
}
