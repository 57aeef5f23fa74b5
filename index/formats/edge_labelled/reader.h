/* What the readers of this folder share. */
#ifndef PDX_FORMATS_EDGE_LABELLED_READER_H
#define PDX_FORMATS_EDGE_LABELLED_READER_H

#include "index/formats/edge_labelled/edge_labelled.h"
#include "index/formats/io/document.h"
#include "index/formats/node_labelled/node_labelled.h"
#include "index/formats/sequences/sequence_graph.h"

typedef struct edge_labelled_reader {
    pdx_edge_labelled *into;
    const pdx_edge_labelled_options *options;
    const pdx_progress *progress;
    pdx_error *error;
    pdx_document *document;      /* the one being read */
    pdx_sequence_graph segments; /* of the GFA files so far */
    bool noted_digit;
} edge_labelled_reader;

#define reader_fail(reader, place, ...)                                                            \
    pdx_document_fail((reader)->document, (place), (reader)->error, __VA_ARGS__)

/* PDX_TOO_LARGE if a graph cannot have so many. */
bool reader_check_nodes(edge_labelled_reader *reader, size_t nodes);

bool reader_add_node(edge_labelled_reader *reader, pdx_span name, uint32_t *id);
bool reader_add_edge(edge_labelled_reader *reader, pdx_edge edge);

/* Adds an edge between named nodes. An error says that its label at `place` is no letter. */
bool reader_add_labelled_edge(edge_labelled_reader *reader, uint32_t tail, uint32_t head,
                              pdx_span label, bool numbers_are_codes, const char *place);

/* Each of these adds the document. */
bool read_labelled_edge_list(edge_labelled_reader *reader);
bool read_edge_labelled_dot(edge_labelled_reader *reader);
bool read_segments(edge_labelled_reader *reader);

/* For each node of the document's DOT, whether it only holds a start arrow. The caller frees it. */
uint8_t *find_start_marks(edge_labelled_reader *reader, const pdx_node_labelled *graph);

/* Whether the document's content shows GFA. */
bool is_gfa(const pdx_document *document);

/* Makes the graph of the segments read. */
bool spell_segments(edge_labelled_reader *reader);

/* Whether the path is a file of a triple, or the stem of one. */
bool names_a_triple(const char *path);

/* Each of these reads all the inputs. */
bool read_triple(edge_labelled_reader *reader, const char *const *paths, size_t count);
bool read_de_bruijn(edge_labelled_reader *reader, const char *const *paths, size_t count);

#endif
