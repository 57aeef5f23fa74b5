/* DOT, whose vertices are its ids; and Newick, whose vertices are its labels, with arcs downwards.
 */
#include <stdio.h>

#include "index/formats/digraphs/reader.h"
#include "index/formats/node_labelled/node_labelled.h"

/* Inner labels are support values if the tree has leaves that are no numbers. */
static bool is_support(const pdx_node_labelled *tree, size_t node, bool leaves_are_numbers) {
    pdx_span label = pdx_node_labelled_label(tree, node);
    bool is_inner = node + 1 < tree->parents.count && tree->parents.items[node + 1] == node;
    return is_inner && !leaves_are_numbers &&
           pdx_parse_real(pdx_span_cut(&label, '/'), &(double){0});
}

static bool are_leaves_numbers(const pdx_node_labelled *tree) {
    for (size_t v = 0; v < tree->parents.count; v++)
        if ((v + 1 == tree->parents.count || tree->parents.items[v + 1] != v) &&
            !pdx_parse_real(pdx_node_labelled_label(tree, v), &(double){0}))
            return false;
    return true;
}

static bool add_tree(digraph_reader *reader, const pdx_node_labelled *tree, uint32_t *ids) {
    bool leaves_are_numbers = are_leaves_numbers(tree);
    size_t supports = 0;
    for (size_t v = 0; v < tree->parents.count; v++) {
        char made[48];
        pdx_span name = pdx_node_labelled_label(tree, v);
        bool unnamed = name.size == 0 || is_support(tree, v, leaves_are_numbers);
        supports += unnamed && name.size > 0;
        if (unnamed) {
            snprintf(made, sizeof made, "node%zu@%zu", v, reader->into->graphs.count - 1);
            name = pdx_span_of(made);
        }
        if (!graph_add_vertex(reader, name, &ids[v]))
            return false;
        if (reader->graph->vertices == v)
            return pdx_fail(reader->error, PDX_BAD_INPUT,
                            "%s: two nodes are called '%s', and a vertex needs a name of its own%s",
                            reader->document->name, PDX_SHOW(name),
                            pdx_node_labelled_trees(tree) > 1 ? "; give each tree as a file" : "");
        uint32_t parent = tree->parents.items[v];
        if (parent != PDX_NONE && !graph_add_arc(reader, ids[parent], ids[v]))
            return false;
    }
    if (supports > 0)
        pdx_document_note(
            reader->document, NULL,
            "the numbers on %zu inner nodes are taken as support values, not as names", supports);
    return true;
}

static bool add_digraph(digraph_reader *reader, const pdx_node_labelled *graph, uint32_t *ids) {
    if (pdx_node_labelled_trees(graph) > 1)
        pdx_document_note(reader->document, NULL, "its %zu graphs are read as one",
                          pdx_node_labelled_trees(graph));
    bool ok = true;
    for (size_t v = 0; ok && v < graph->node_labels.count; v++)
        ok = graph_add_vertex(reader, pdx_node_labelled_name(graph, v), &ids[v]);
    return ok && graph_add_arcs(reader, &graph->arcs, ids);
}

static bool read_as(digraph_reader *reader, const char *format) {
    const pdx_node_labelled_options options = {.format = format, .cannot_skip = true};
    pdx_node_labelled read = {0};
    uint32_t *ids = NULL;
    bool ok = pdx_node_labelled_parse(&read, reader->document, &options, reader->error) &&
              (ids = pdx_allocate_zeroed(read.node_labels.count, sizeof *ids, reader->error)) &&
              (read.is_digraph ? add_digraph : add_tree)(reader, &read, ids);
    pdx_free(ids);
    pdx_node_labelled_free(&read);
    return ok;
}

bool read_dot_graph(digraph_reader *reader) {
    return read_as(reader, "dot");
}

bool read_newick_graph(digraph_reader *reader) {
    return read_as(reader,
                   pdx_starts_nexus(pdx_document_text(reader->document).data) ? "nexus" : "newick");
}
