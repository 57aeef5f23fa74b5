/* KEGG's KCF for glycans. Edges have no fixed direction, so the root is found from the drawing. */
#include "index/formats/node_labelled/glycan_notes.h"

typedef struct kcf_edge {
    uint32_t ends[2];
    pdx_span positions[2]; /* like "b1" and "4" */
} kcf_edge;

typedef struct kcf_node {
    double x;
    bool is_child; /* by the positions on one of its edges */
} kcf_node;

typedef struct kcf_parser {
    node_labelled_reader *reader;
    pdx_span rest;
    pdx_names numbers; /* of the nodes */
    PDX_VECTOR(kcf_edge) edges;
    PDX_VECTOR(kcf_node) nodes;
    uint32_t root;
    pdx_buffer linkage;
    glycan_notes notes;
    const char *bracket; /* the record's first, or NULL */
} kcf_parser;

static pdx_span peek_line(kcf_parser *parser) {
    parser->rest = pdx_span_between(pdx_skip_comments(parser->rest.data),
                                    parser->rest.data + parser->rest.size);
    return pdx_span_trim(pdx_span_between(parser->rest.data, strchrnul(parser->rest.data, '\n')));
}

static pdx_span take_line(kcf_parser *parser) {
    pdx_span line = peek_line(parser);
    pdx_span_cut(&parser->rest, '\n');
    return line;
}

static pdx_span take_last_word(pdx_span *line) {
    const char *end = line->data + line->size;
    while (line->size > 0 && !pdx_is_blank(line->data[line->size - 1]))
        line->size--;
    pdx_span word = pdx_span_between(line->data + line->size, end);
    *line = pdx_span_trim(*line);
    return word;
}

static bool take_node(kcf_parser *parser, pdx_span line) {
    node_labelled_reader *reader = parser->reader;
    const char *place = line.data;
    pdx_span number = pdx_span_word(&line);
    double x;
    uint32_t id;
    if (!pdx_parse_real(take_last_word(&line), &(double){0}) ||
        !pdx_parse_real(take_last_word(&line), &x) || line.size == 0)
        return reader_expected(reader, place, "a node's number, name, x and y");
    if (!pdx_names_add(&parser->numbers, number, &id, reader->error))
        return false;
    if (id < reader->nodes.count)
        return reader_fail(reader, place, "node %s comes twice", PDX_SHOW(number));
    return pdx_push(&parser->nodes, ((kcf_node){x, false}), reader->error) &&
           draft_add(reader, PDX_NONE, &id) && draft_set_name(reader, id, number) &&
           draft_set_label(reader, id, line);
}

static bool is_anomeric(pdx_span position) {
    return pdx_span_starts_with(position, "a") || pdx_span_starts_with(position, "b");
}

/* A sugar hangs by its anomeric carbon, and a substituent, which has no position, from another. */
static bool is_child_end(pdx_span own, pdx_span other) {
    return !is_anomeric(other) && (is_anomeric(own) || (own.size == 0 && other.size > 0 &&
                                                        !pdx_span_is_any(other, "1 2")));
}

/* The node furthest right, of those that no edge shows to be a child. */
static uint32_t find_root(const kcf_parser *parser) {
    const kcf_node *nodes = parser->nodes.items;
    uint32_t root = 0;
    for (uint32_t v = 1; v < parser->nodes.count; v++)
        if (nodes[v].is_child != nodes[root].is_child ? nodes[root].is_child
                                                      : nodes[v].x > nodes[root].x)
            root = v;
    return root;
}

static bool take_edge(kcf_parser *parser, pdx_span line) {
    const char *place = pdx_span_word(&line).data;
    kcf_edge edge;
    for (size_t side = 0; side < 2; side++) {
        edge.positions[side] = pdx_span_word(&line);
        pdx_span number = pdx_span_cut(&edge.positions[side], ':');
        if (number.size == 0)
            return reader_expected(parser->reader, place, "an edge like '1 2:b1 1:4'");
        if (!pdx_names_find(&parser->numbers, number, &edge.ends[side]))
            return reader_fail(parser->reader, place, "there is no node %s", PDX_SHOW(number));
    }
    for (size_t side = 0; side < 2; side++)
        parser->nodes.items[edge.ends[side]].is_child |=
            is_child_end(edge.positions[side], edge.positions[!side]);
    return pdx_push(&parser->edges, edge, parser->reader->error);
}

/* `heading` is the rest of a line like "NODE 3". */
static bool take_list(kcf_parser *parser, pdx_span heading, bool (*take)(kcf_parser *, pdx_span)) {
    size_t count = 0;
    uint64_t announced;
    for (; pdx_is_digit(peek_line(parser).data[0]); count++)
        if (!take(parser, take_line(parser)))
            return false;
    heading = pdx_span_trim(heading);
    return (pdx_parse_number(heading, &announced) && announced == count) ||
           reader_fail(parser->reader, heading.data, "this announces '%s' lines, and %zu follow",
                       PDX_SHOW(heading), count);
}

static bool hang(kcf_parser *parser, const kcf_edge *edge, size_t child) {
    pdx_buffer *linkage = &parser->linkage;
    linkage->size = 0;
    for (size_t i = 0; i < 2; i++) {
        pdx_span position = edge->positions[child ^ i];
        pdx_buffer_text(linkage, i > 0 ? "-" : "");
        pdx_buffer_span(linkage, position.size > 0 ? position : pdx_span_of("?"));
    }
    uint32_t top;
    if (!pdx_buffer_ok(linkage, parser->reader->error) ||
        !draft_add_linkage(parser->reader, edge->ends[child], pdx_buffer_view(linkage), &top))
        return false;
    parser->reader->nodes.items[top].parent = edge->ends[!child];
    return true;
}

/* `order` has room for three numbers a node, and the last of each are the parents. */
static bool search_from_root(kcf_parser *parser, uint32_t *order) {
    node_labelled_reader *reader = parser->reader;
    size_t count = reader->nodes.count;
    for (size_t i = 0; i < 2 * parser->edges.count; i++) {
        const uint32_t *ends = parser->edges.items[i / 2].ends;
        if (!pdx_push(&reader->arcs, pdx_arc(ends[i % 2], ends[1 - i % 2]), reader->error))
            return false;
    }
    for (size_t v = 0; v < count; v++)
        order[count + v] = (uint32_t)((parser->root + v) % count);
    pdx_digraph graph;
    bool ok =
        pdx_digraph_build(&graph, count, reader->arcs.items, reader->arcs.count, reader->error) &&
        pdx_digraph_search(&graph, order + count, order, order + 2 * count, reader->error);
    pdx_digraph_free(&graph);
    return ok;
}

static bool orient(kcf_parser *parser, const char *place) {
    node_labelled_reader *reader = parser->reader;
    size_t count = reader->nodes.count;
    if (count == 0)
        return reader_fail(reader, place, "the record has no NODE lines");
    parser->root = find_root(parser);
    uint32_t *order = pdx_allocate(3 * count, sizeof *order, reader->error);
    bool ok = order && search_from_root(parser, order);
    for (size_t v = 0; ok && v < count; v++)
        if (order[2 * count + v] == PDX_NONE && v != parser->root)
            ok = reader_fail(reader, place, "no edges lead from the root to node %s",
                             PDX_SHOW(pdx_names_at(&parser->numbers, v)));
    if (ok && parser->edges.count >= count)
        ok = reader_fail(reader, place, "the edges form a ring, which is not supported");
    for (size_t i = 0; ok && i < parser->edges.count; i++) {
        const kcf_edge *edge = &parser->edges.items[i];
        ok = hang(parser, edge, order[2 * count + edge->ends[1]] == edge->ends[0]);
    }
    pdx_free(order);
    return ok;
}

static bool ends_record(kcf_parser *parser) {
    pdx_span line = peek_line(parser);
    return line.size == 0 || pdx_span_starts_with(line, "///") ||
           pdx_span_is(pdx_span_word(&line), "ENTRY");
}

/* Other lines, such as those of a full GLYCAN entry, are passed over. */
static bool take_record(kcf_parser *parser) {
    const char *start = parser->rest.data;
    pdx_span name = pdx_span_of("");
    bool ok = true;
    parser->bracket = NULL;
    pdx_names_free(&parser->numbers);
    parser->edges.count = parser->nodes.count = 0;
    do {
        pdx_span line = take_line(parser);
        pdx_span key = pdx_span_word(&line);
        if (pdx_span_is(key, "ENTRY"))
            name = pdx_span_word(&line);
        else if (pdx_span_is(key, "NODE") || pdx_span_is(key, "EDGE"))
            ok = take_list(parser, line, key.data[0] == 'N' ? take_node : take_edge);
        else if (pdx_span_is(key, "BRACKET"))
            parser->bracket = parser->bracket ? parser->bracket : key.data;
        else if (pdx_span_is(key, "ATOM"))
            ok = reader_fail(parser->reader, key.data,
                             "ATOM is KCF for a compound, which is not supported");
    } while (ok && !ends_record(parser));
    if (!ok || !orient(parser, start))
        return false;
    parser->notes.drafted[GUESS_REPEAT] = parser->bracket != NULL;
    /* KEGG's drawing tool leaves the name out, before the word for the record's type. */
    return commit_tree(parser->reader, pdx_span_is(name, "Glycan") ? pdx_span_of("") : name);
}

bool read_kcf(node_labelled_reader *reader) {
    kcf_parser parser = {.reader = reader, .rest = reader_text(reader)};
    bool ok = true;
    for (pdx_span line; ok && (line = peek_line(&parser)).size > 0;) {
        if (pdx_span_starts_with(line, "///")) {
            take_line(&parser);
        } else {
            bool read = take_record(&parser);
            ok = finish_glycan(reader, &parser.notes, parser.bracket, read);
        }
        while (line.data[0] != '/' && !ends_record(&parser))
            take_line(&parser);
    }
    if (ok)
        give_glycan_notes(reader, &parser.notes);
    pdx_names_free(&parser.numbers);
    pdx_free(parser.edges.items);
    pdx_free(parser.nodes.items);
    pdx_buffer_free(&parser.linkage);
    return ok;
}
