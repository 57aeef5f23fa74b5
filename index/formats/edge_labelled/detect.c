/* Recognises the format of an edge-labelled graph's files, and runs its reader. */
#include "index/formats/edge_labelled/reader.h"
#include "index/formats/node_labelled/node_labelled.h"

typedef struct format {
    const char *name;
    bool (*read)(edge_labelled_reader *reader);
} format;

static bool refuse_fasta(edge_labelled_reader *reader) {
    return reader_fail(reader, pdx_skip_comments(pdx_document_text(reader->document).data),
                       "these are sequences, not a graph; --de-bruijn K makes one of them");
}

enum { EDGES, DOT, GFA, FASTA };

static const format formats[] = {
    [EDGES] = {"edges", read_labelled_edge_list},
    [DOT] = {"dot", read_edge_labelled_dot},
    [GFA] = {"gfa", read_segments},
    [FASTA] = {"fasta", refuse_fasta},
};

static bool is_asked(const pdx_edge_labelled_options *options, const char *name) {
    return options->format && strcmp(options->format, name) == 0;
}

static const format *format_asked(const pdx_edge_labelled_options *options) {
    for (size_t i = 0; i < PDX_COUNT(formats); i++)
        if (is_asked(options, formats[i].name))
            return &formats[i];
    return NULL;
}

bool pdx_edge_labelled_check_options(const pdx_edge_labelled_options *options, pdx_error *error) {
    if (options->format && !format_asked(options) && !is_asked(options, "triple"))
        return pdx_fail_argument(error, "--format must be " PDX_EDGE_LABELLED_FORMATS ", not '%s'",
                                 options->format);
    if (options->alphabet == PDX_TEXT)
        return pdx_fail_argument(error, "--alphabet must be dna or protein; a graph of any other "
                                        "letters is an edge list or DOT");
    if (options->alphabet != PDX_DNA && options->both_strands)
        return pdx_fail_argument(error, "--both-strands needs the alphabet dna");
    if (options->de_bruijn > PDX_MAX_KMER)
        return pdx_fail_argument(error, "--de-bruijn must be at most %d, not %zu", PDX_MAX_KMER,
                                 options->de_bruijn);
    return !options->format || is_asked(options, "fasta") == (options->de_bruijn > 0) ||
           pdx_fail_argument(error, "--de-bruijn K goes with the format fasta, and with no other");
}

/* A node's name may start with > or @ too, but then the next line is no bare sequence. */
static bool is_fasta(const char *start) {
    const char *next = pdx_skip_space(strchrnul(start, '\n'));
    pdx_span line = pdx_span_trim(pdx_span_between(next, strchrnul(next, '\n')));
    return pdx_is_one_of(*start, ">@") && pdx_is_letter(*next) && !pdx_span_has(line, ' ') &&
           !pdx_span_mentions(line, "\t , ;");
}

static const format *recognise(const pdx_document *document) {
    const char *start = pdx_skip_comments(pdx_document_text(document).data);
    if (pdx_starts_dot(start))
        return &formats[DOT];
    if (is_fasta(start) || pdx_document_is_named(document, "fa fasta fna faa fq fastq"))
        return &formats[FASTA];
    if (pdx_document_is_named(document, "gfa xgfa") || is_gfa(document))
        return &formats[GFA];
    return &formats[pdx_document_is_named(document, "dot gv") ? DOT : EDGES];
}

static bool read_document(edge_labelled_reader *reader) {
    pdx_edge_labelled *graph = reader->into;
    const char *name = reader->document->name;
    const format *chosen = format_asked(reader->options);
    chosen = chosen ? chosen : recognise(reader->document);
    if (graph->format && (graph->format == formats[GFA].name) != (chosen == &formats[GFA]))
        return pdx_fail(reader->error, PDX_BAD_INPUT,
                        "%s: this is %s, and an earlier input is %s; GFA goes only with GFA", name,
                        chosen->name, graph->format);
    graph->format = !graph->format || graph->format == chosen->name ? chosen->name : "mixed";
    size_t before = graph->nodes + graph->edges.count + reader->segments.label_ends.count;
    if (!chosen->read(reader))
        return false;
    if (graph->nodes + graph->edges.count + reader->segments.label_ends.count > before)
        return true;
    if (before == 0)
        return pdx_fail(reader->error, PDX_BAD_INPUT, "%s: there is no node in it", name);
    pdx_document_note(reader->document, NULL, "it adds nothing to the graph");
    return true;
}

static bool read_documents(edge_labelled_reader *reader, const char *const *paths, size_t count) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        pdx_document document;
        reader->document = &document;
        ok = pdx_document_read(&document, pdx_source_name(paths[i]),
                               pdx_source_open(paths[i], reader->error), reader->progress,
                               reader->error) &&
             read_document(reader);
        pdx_document_free(&document);
        reader->document = NULL;
    }
    ok = ok && (reader->into->format != formats[GFA].name || spell_segments(reader));
    pdx_sequence_graph_free(&reader->segments);
    return ok;
}

bool pdx_edge_labelled_read(pdx_edge_labelled *graph, const char *const *paths, size_t count,
                            const pdx_edge_labelled_options *options, const pdx_progress *progress,
                            pdx_error *error) {
    edge_labelled_reader reader = {.into = graph,
                                   .options = options,
                                   .progress = progress,
                                   .error = error,
                                   .segments.alphabet = options->alphabet};
    graph->alphabet = PDX_TEXT;
    if (!pdx_edge_labelled_check_options(options, error))
        return false;
    if (count == 0)
        return pdx_fail_argument(error, "there is no input");
    if (options->de_bruijn > 0)
        return read_de_bruijn(&reader, paths, count);
    bool is_triple = is_asked(options, "triple");
    for (size_t i = 0; !options->format && i < count; i++)
        is_triple |= names_a_triple(paths[i]);
    return (is_triple ? read_triple : read_documents)(&reader, paths, count) &&
           (graph->alphabet != PDX_TEXT ||
            (!options->both_strands && options->alphabet == PDX_DNA) ||
            pdx_fail(error, PDX_BAD_INPUT,
                     "%s: --alphabet and --both-strands are for GFA and FASTA, and this is %s",
                     pdx_source_name(paths[0]), graph->format));
}

void pdx_edge_labelled_free(pdx_edge_labelled *graph) {
    pdx_free(graph->edges.items);
    pdx_names_free(&graph->names);
    pdx_free(graph->starts.items);
    pdx_free(graph->first_places.items);
    pdx_buffer_free(&graph->text);
    pdx_free(graph->slots.items);
    *graph = (pdx_edge_labelled){0};
}

pdx_node_names pdx_edge_labelled_names(const pdx_edge_labelled *graph) {
    return (pdx_node_names){
        .naming = graph->naming,
        .count = graph->nodes,
        .table = pdx_names_table(&graph->names),
        .firsts = graph->starts.items,
        .first_places = graph->first_places.items,
        .kmers = {pdx_buffer_view(&graph->text), graph->kmer_length, graph->starts.items,
                  graph->slots.items, graph->slots.count},
    };
}
