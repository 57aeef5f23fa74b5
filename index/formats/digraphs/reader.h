/* What the readers of this folder share. */
#ifndef PDX_FORMATS_DIGRAPHS_READER_H
#define PDX_FORMATS_DIGRAPHS_READER_H

#include "index/formats/digraphs/digraphs.h"
#include "index/formats/io/document.h"

typedef struct graph_reader {
    pdx_graphs *into;
    pdx_input_graph *graph; /* the last of them */
    const pdx_graph_options *options;
    pdx_document *document;
    pdx_error *error;
    size_t shared; /* of its vertices, with earlier graphs */
} graph_reader;

#define graph_fail(reader, place, ...)                                                             \
    pdx_document_fail((reader)->document, (place), (reader)->error, __VA_ARGS__)

bool graph_add_vertex(graph_reader *reader, pdx_span name, uint32_t *id);

static inline bool graph_add_arc(graph_reader *reader, uint32_t tail, uint32_t head) {
    return pdx_push(&reader->graph->arcs, pdx_arc(tail, head), reader->error);
}

bool read_edge_list(graph_reader *reader);
bool read_ranking(graph_reader *reader);
bool read_metis(graph_reader *reader);
bool read_dimacs(graph_reader *reader);
bool read_obo(graph_reader *reader);
bool read_dot_graph(graph_reader *reader);
bool read_newick_graph(graph_reader *reader);

/* Each says whether the document's content shows that format. */
bool has_one_column(const graph_reader *reader);
bool is_headed_as_ranking(const graph_reader *reader);
bool is_metis(const graph_reader *reader);
bool is_dimacs(const graph_reader *reader);
bool is_obo(const graph_reader *reader);

#endif
