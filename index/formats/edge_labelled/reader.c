/* How nodes and edges join the graph, and how a label becomes a letter. */
#include "index/formats/edge_labelled/reader.h"
#include "index/base/characters.h"

bool reader_check_nodes(edge_labelled_reader *reader, size_t nodes) {
    return nodes <= PDX_MAX_EDGE_LABELLED_NODES ||
           pdx_fail(reader->error, PDX_TOO_LARGE, "the graph has more than %u nodes",
                    PDX_MAX_EDGE_LABELLED_NODES);
}

bool reader_add_node(edge_labelled_reader *reader, pdx_span name, uint32_t *id) {
    pdx_edge_labelled *graph = reader->into;
    bool ok = pdx_names_add(&graph->names, name, id, reader->error);
    graph->nodes = graph->names.ends.count;
    return ok && reader_check_nodes(reader, graph->nodes);
}

bool reader_add_edge(edge_labelled_reader *reader, pdx_edge edge) {
    if (reader->into->edges.count == PDX_MAX_EDGE_LABELLED_EDGES)
        return pdx_fail(reader->error, PDX_TOO_LARGE, "the graph has more than %u edges",
                        PDX_MAX_EDGE_LABELLED_EDGES);
    return pdx_push(&reader->into->edges, edge, reader->error);
}

static bool is_digits(pdx_span text) {
    size_t count = 0;
    while (count < text.size && pdx_is_digit(text.data[count]))
        count++;
    return count == text.size;
}

static bool add_coded(edge_labelled_reader *reader, pdx_edge edge, pdx_span label,
                      const char *place) {
    uint64_t code;
    if (!pdx_parse_number(label, &code) || code > PDX_LAST_CHARACTER)
        return reader_fail(reader, place, "the label %s is no character code; the last is %d",
                           PDX_SHOW(label), PDX_LAST_CHARACTER);
    if (label.size == 1 && !reader->noted_digit && reader->options->labels == PDX_LABELS_AS_USUAL) {
        reader->noted_digit = true;
        pdx_document_note(reader->document, place,
                          "the label %s is a character code, so the digit in a pattern does not "
                          "match it; --labels letters reads it as the digit",
                          PDX_SHOW(label));
    }
    edge.letter = (uint32_t)code;
    return reader_add_edge(reader, edge);
}

bool reader_add_labelled_edge(edge_labelled_reader *reader, uint32_t tail, uint32_t head,
                              pdx_span label, bool numbers_are_codes, const char *place) {
    const pdx_names *names = &reader->into->names;
    pdx_edge edge = {tail, head, 0};
    if (label.size == 0)
        return reader_fail(reader, place, "the edge from '%s' to '%s' has no label",
                           PDX_SHOW(pdx_names_at(names, tail)),
                           PDX_SHOW(pdx_names_at(names, head)));
    if (numbers_are_codes && is_digits(label))
        return add_coded(reader, edge, label, place);
    pdx_span rest = label;
    edge.letter = pdx_take_character(&rest);
    if (rest.size > 0)
        return reader_fail(reader, place,
                           "the label '%s' has several letters, and an edge takes one; %s",
                           PDX_SHOW(label),
                           is_digits(label) ? "--labels codes reads it as a character code"
                                            : "give each letter an edge of its own");
    return reader_add_edge(reader, edge);
}
