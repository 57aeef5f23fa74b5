/*
 * An automaton is drawn with an arrow from nowhere into each start state. In DOT that is an edge
 * without a letter, from a node that is no state: no edge enters it, and it is hidden or is named
 * for its job.
 */
#include "index/formats/edge_labelled/reader.h"

/* What is known of a node, as bits. */
enum { HAS_ARROW = 1, IS_STATE = 2, IS_HIDDEN = 4 };

/* Such as "start", "__start0" and "init_q0". */
static bool is_named_as_start(pdx_span name) {
    return name.size == 0 || pdx_span_mentions(name, "start init fake dummy hidden invis") ||
           pdx_span_is_any(name, "qi null nil none nowhere entry begin");
}

/* Returns how many nodes may hold a start arrow, and are not known to be hidden. */
static size_t mark_roles(const pdx_node_labelled *graph, uint8_t *signs) {
    size_t doubtful = 0;
    for (size_t i = 0; i < graph->arcs.count; i++) {
        pdx_span label = pdx_node_labelled_arc_label(graph, i);
        bool is_arrow = label.size == 0 || (label.size > 3 && pdx_span_is_any(label, "start init"));
        signs[pdx_arc_tail(graph->arcs.items[i])] |= is_arrow ? HAS_ARROW : IS_STATE;
        signs[pdx_arc_head(graph->arcs.items[i])] |= IS_STATE;
    }
    for (size_t v = 0; v < graph->node_labels.count; v++) {
        if (signs[v] == HAS_ARROW && (is_named_as_start(pdx_node_labelled_name(graph, v)) ||
                                      pdx_span_trim(pdx_node_labelled_label(graph, v)).size == 0))
            signs[v] |= IS_HIDDEN;
        doubtful += signs[v] == HAS_ARROW;
    }
    return doubtful;
}

/* The parser keeps one attribute of a node, so this reads the document again for another. */
static bool mark_hidden(edge_labelled_reader *reader, const char *attribute, const char *values,
                        uint8_t *signs) {
    const pdx_node_labelled_options options = {.format = "dot", .label = attribute};
    const pdx_progress *progress = reader->document->progress;
    pdx_node_labelled read = {0};
    reader->document->progress = NULL;
    bool found = pdx_node_labelled_parse(&read, reader->document, &options, reader->error);
    reader->document->progress = progress;
    for (size_t v = 0; found && v < read.node_labels.count; v++)
        if (pdx_span_is_any(pdx_node_labelled_label(&read, v), values))
            signs[v] |= IS_HIDDEN;
    pdx_node_labelled_free(&read);
    return found || reader->error->status == PDX_BAD_INPUT;
}

uint8_t *find_start_marks(edge_labelled_reader *reader, const pdx_node_labelled *graph) {
    uint8_t *signs = pdx_allocate_zeroed(graph->node_labels.count, 1, reader->error);
    if (!signs || (mark_roles(graph, signs) > 0 &&
                   !(mark_hidden(reader, "shape", "point none plain plaintext", signs) &&
                     mark_hidden(reader, "style", "invis invisible", signs)))) {
        pdx_free(signs);
        return NULL;
    }
    for (size_t v = 0, count = 0; v < graph->node_labels.count; v++) {
        signs[v] = signs[v] == (HAS_ARROW | IS_HIDDEN);
        if (signs[v] && count++ == 0)
            pdx_document_note(reader->document, NULL,
                              "'%s' and any like it only mark a start state, and are left out "
                              "with their arrows; give an arrow a letter to keep it",
                              PDX_SHOW(pdx_node_labelled_name(graph, v)));
    }
    return signs;
}
