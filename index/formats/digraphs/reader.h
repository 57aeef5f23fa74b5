/* What the readers of this folder share. */
#ifndef PDX_FORMATS_DIGRAPHS_READER_H
#define PDX_FORMATS_DIGRAPHS_READER_H

#include "index/formats/digraphs/sample.h"

typedef struct digraph_reader {
    pdx_named_digraphs *into;
    pdx_input_digraph *graph; /* the last of them */
    const pdx_digraph_file_options *options;
    pdx_document *document;
    pdx_error *error;
    size_t shared;        /* of its vertices, with earlier graphs */
    graph_sample *sample; /* zeros unless the format was sought by the table's shape */
    bool is_guessed;      /* the format, by that shape */
    pdx_names relations;  /* that the file has */
} digraph_reader;

#define graph_fail(reader, place, ...)                                                             \
    pdx_document_fail((reader)->document, (place), (reader)->error, __VA_ARGS__)

bool graph_add_vertex(digraph_reader *reader, pdx_span name, uint32_t *id);

static inline bool graph_add_arc(digraph_reader *reader, uint32_t tail, uint32_t head) {
    return pdx_push(&reader->graph->arcs, pdx_arc(tail, head), reader->error);
}

static inline bool graph_add_head(digraph_reader *reader, uint32_t tail, pdx_span name) {
    uint32_t head;
    return graph_add_vertex(reader, name, &head) && graph_add_arc(reader, tail, head);
}

/* The vertex in a column of the last row, which must not be empty. */
bool graph_add_tail(digraph_reader *reader, const pdx_table *table, size_t column, uint32_t *id);

/* `ids` has the vertex for each end of those arcs. */
bool graph_add_arcs(digraph_reader *reader, const pdx_u64s *arcs, const uint32_t *ids);

/* Takes the next line that is neither blank nor a comment off the rest of a document, trimmed. */
bool graph_next_line(pdx_span *rest, pdx_span *line);

/* Takes the names over, and leaves them empty. */
bool graph_keep_names(pdx_named_digraphs *into, pdx_term_names *names, pdx_error *error);

/* Whether it is among the relations, which have commas between them. */
bool graph_lists(pdx_span relations, pdx_span relation);

/* Fails if the options ask for a relation that no `holder`, such as a term, has. */
bool graph_check_relations(digraph_reader *reader, const char *holder);

bool read_edge_list(digraph_reader *reader);
bool read_escaped_edges(digraph_reader *reader);
bool read_ranking(digraph_reader *reader);
bool read_adjacency_list(digraph_reader *reader);
bool read_sif(digraph_reader *reader);
bool read_arrows(digraph_reader *reader);
bool read_graphml(digraph_reader *reader);
bool read_matrix_market(digraph_reader *reader);
bool read_metis(digraph_reader *reader);
bool read_dimacs(digraph_reader *reader);
bool read_obo(digraph_reader *reader);
bool read_lineage_graph(digraph_reader *reader);
bool read_parent_graph(digraph_reader *reader);
bool read_dot_graph(digraph_reader *reader);
bool read_newick_graph(digraph_reader *reader);

/* Each says whether the document's content shows that format. */
bool is_escaped_edges(const digraph_reader *reader);
bool is_adjacency_list(const digraph_reader *reader);
bool is_metis(const digraph_reader *reader);
bool is_dimacs(const digraph_reader *reader);
bool is_obo(const digraph_reader *reader);

/* Each says whether the sample has that format's shape. */
bool resembles_adjacency_list(const digraph_reader *reader);
bool resembles_lineages(const digraph_reader *reader);
bool resembles_sif(const digraph_reader *reader);
bool resembles_arrows(const digraph_reader *reader);

#endif
