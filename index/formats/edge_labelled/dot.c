/* DOT, whose nodes are its ids and whose letters are the labels of its edges. */
#include "index/formats/edge_labelled/reader.h"
#include "index/formats/node_labelled/node_labelled.h"

static bool add_digraph(edge_labelled_reader *reader, const pdx_node_labelled *graph,
                        const uint8_t *is_start, uint32_t *ids) {
    if (pdx_node_labelled_trees(graph) > 1)
        pdx_document_note(reader->document, NULL, "its %zu graphs are read as one",
                          pdx_node_labelled_trees(graph));
    bool ok = true;
    for (size_t v = 0; ok && v < graph->node_labels.count; v++)
        ok = is_start[v] || reader_add_node(reader, pdx_node_labelled_name(graph, v), &ids[v]);
    for (size_t i = 0; ok && i < graph->arcs.count; i++) {
        uint64_t arc = graph->arcs.items[i];
        pdx_span label = pdx_node_labelled_arc_label(graph, i);
        ok = is_start[pdx_arc_tail(arc)] ||
             reader_add_labelled_edge(reader, ids[pdx_arc_tail(arc)], ids[pdx_arc_head(arc)],
                                      pdx_span_skip(label, pdx_span_is(label, "\\\\")),
                                      reader->options->labels != PDX_LABELS_ARE_LETTERS,
                                      pdx_document_text(reader->document).data +
                                          graph->arc_labels.items[i].place);
    }
    return ok;
}

bool read_edge_labelled_dot(edge_labelled_reader *reader) {
    const pdx_node_labelled_options options = {
        .format = "dot", .cannot_skip = true, .arc_labels = true};
    pdx_node_labelled read = {0};
    uint32_t *ids = NULL;
    uint8_t *is_start = NULL;
    bool ok = pdx_node_labelled_parse(&read, reader->document, &options, reader->error) &&
              (ids = pdx_allocate_zeroed(read.node_labels.count, sizeof *ids, reader->error)) &&
              (is_start = find_start_marks(reader, &read)) &&
              add_digraph(reader, &read, is_start, ids);
    pdx_free(ids);
    pdx_free(is_start);
    pdx_node_labelled_free(&read);
    return ok;
}
