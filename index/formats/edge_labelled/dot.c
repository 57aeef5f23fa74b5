/* DOT, whose nodes are its ids and whose letters are the labels of its edges. */
#include "index/formats/edge_labelled/reader.h"
#include "index/formats/node_labelled/node_labelled.h"

static bool add_digraph(edge_labelled_reader *reader, const pdx_node_labelled *graph,
                        uint32_t *ids) {
    if (pdx_node_labelled_trees(graph) > 1)
        pdx_document_note(reader->document, NULL, "its %zu graphs are read as one",
                          pdx_node_labelled_trees(graph));
    bool ok = true;
    for (size_t v = 0; ok && v < graph->node_labels.count; v++)
        ok = reader_add_node(reader, pdx_node_labelled_name(graph, v), &ids[v]);
    for (size_t i = 0; ok && i < graph->arcs.count; i++) {
        const pdx_arc_label *arc = &graph->arc_labels.items[i];
        pdx_span label =
            arc->label == PDX_NONE ? pdx_span_of("") : pdx_names_at(&graph->labels, arc->label);
        ok = reader_add_labelled_edge(reader, ids[pdx_arc_tail(graph->arcs.items[i])],
                                      ids[pdx_arc_head(graph->arcs.items[i])],
                                      pdx_span_skip(label, pdx_span_is(label, "\\\\")),
                                      reader->options->labels != PDX_LABELS_ARE_LETTERS,
                                      pdx_document_text(reader->document).data + arc->place);
    }
    return ok;
}

bool read_edge_labelled_dot(edge_labelled_reader *reader) {
    const pdx_node_labelled_options options = {
        .format = "dot", .cannot_skip = true, .arc_labels = true};
    pdx_node_labelled read = {0};
    uint32_t *ids = NULL;
    bool ok = pdx_node_labelled_parse(&read, reader->document, &options, reader->error) &&
              (ids = pdx_allocate_zeroed(read.node_labels.count, sizeof *ids, reader->error)) &&
              add_digraph(reader, &read, ids);
    pdx_free(ids);
    pdx_node_labelled_free(&read);
    return ok;
}
