/* What the readers of this folder share. */
#ifndef PDX_FORMATS_DIGRAPHS_READER_H
#define PDX_FORMATS_DIGRAPHS_READER_H

#include "index/formats/digraphs/digraphs.h"
#include "index/formats/io/document.h"

typedef struct digraph_reader {
    pdx_named_digraphs *into;
    pdx_input_digraph *graph; /* the last of them */
    const pdx_digraph_file_options *options;
    pdx_document *document;
    pdx_error *error;
    size_t shared; /* of its vertices, with earlier graphs */
} digraph_reader;

#define graph_fail(reader, place, ...)                                                             \
    pdx_document_fail((reader)->document, (place), (reader)->error, __VA_ARGS__)

bool graph_add_vertex(digraph_reader *reader, pdx_span name, uint32_t *id);

static inline bool graph_add_arc(digraph_reader *reader, uint32_t tail, uint32_t head) {
    return pdx_push(&reader->graph->arcs, pdx_arc(tail, head), reader->error);
}

bool read_edge_list(digraph_reader *reader);
bool read_ranking(digraph_reader *reader);
bool read_metis(digraph_reader *reader);
bool read_dimacs(digraph_reader *reader);
bool read_obo(digraph_reader *reader);
bool read_dot_graph(digraph_reader *reader);
bool read_newick_graph(digraph_reader *reader);

/* Each says whether the document's content shows that format. */
bool has_one_column(const digraph_reader *reader);
bool is_headed_as_ranking(const digraph_reader *reader);
bool is_metis(const digraph_reader *reader);
bool is_dimacs(const digraph_reader *reader);
bool is_obo(const digraph_reader *reader);

#endif
