/*
 * GraphML. Nested graphs are read as one, and an undirected edge is two arcs. igraph, yEd and
 * Cytoscape make the ids up and keep the names as data, so those may name the vertices instead.
 */
#include "index/formats/digraphs/reader.h"
#include "index/formats/node_labelled/xml_elements.h"

/* What may name a node: the data with the key asked for or else "name", or its label. */
enum { NAME, LABEL, NAMINGS };

typedef struct graphml_node {
    uint32_t names[NAMINGS]; /* in `texts`, or PDX_NONE */
    const char *edge;        /* the first to mention it, while it is not declared */
} graphml_node;

typedef struct graphml_parser {
    digraph_reader *reader;
    pdx_names ids;
    PDX_VECTOR(graphml_node) nodes;
    pdx_u64s arcs;         /* between ids */
    pdx_u32s open_nodes;   /* from the outermost in */
    pdx_u32s are_directed; /* for each open graph: its edges, unless they say otherwise */
    pdx_names keys[NAMINGS];
    pdx_texts texts;
    pdx_buffer text;
    size_t data_depth; /* of the open element within a <data>, which itself is at 1 */
    size_t text_depth; /* of the element whose text is kept, or 0 */
    size_t naming;     /* for which it is kept */
    size_t graphs;
    bool in_edge, has_own_ids, is_from_cytoscape;
} graphml_parser;

static pdx_span local_name(const char *tag) {
    const char *colon = strchr(tag, ':');
    return pdx_span_of(colon ? colon + 1 : tag);
}

static bool take_node(graphml_parser *parser, const xml_element *element, const char *attribute,
                      uint32_t *id) {
    digraph_reader *reader = parser->reader;
    pdx_span name = xml_attribute(element, attribute);
    if (name.size == 0)
        return graph_fail(reader, element->place, "the %s has no %s",
                          PDX_SHOW(local_name(element->name)), attribute);
    const graphml_node node = {{PDX_NONE, PDX_NONE}, element->place};
    return pdx_names_add(&parser->ids, name, id, reader->error) &&
           (*id < parser->nodes.count || pdx_push(&parser->nodes, node, reader->error));
}

/* Those that are made up are like n7 and n7::n2. */
static bool enter_node(graphml_parser *parser, const xml_element *element) {
    pdx_span name = xml_attribute(element, "id");
    uint32_t id;
    if (!take_node(parser, element, "id", &id))
        return false;
    parser->has_own_ids |= name.data[0] != 'n' || strspn(name.data, "n:0123456789") < name.size;
    parser->nodes.items[id].edge = NULL;
    return pdx_push(&parser->open_nodes, id, parser->reader->error);
}

static bool enter_edge(graphml_parser *parser, const xml_element *element) {
    digraph_reader *reader = parser->reader;
    pdx_span directed = xml_attribute(element, "directed");
    uint32_t ends[2];
    if (parser->are_directed.count == 0)
        return graph_fail(reader, element->place, "the edge is in no graph");
    bool is_arc = directed.size > 0 ? pdx_span_is_any(directed, "true 1")
                                    : parser->are_directed.items[parser->are_directed.count - 1];
    parser->in_edge = true;
    return take_node(parser, element, "source", &ends[0]) &&
           take_node(parser, element, "target", &ends[1]) &&
           pdx_push(&parser->arcs, pdx_arc(ends[0], ends[1]), reader->error) &&
           (is_arc || pdx_push(&parser->arcs, pdx_arc(ends[1], ends[0]), reader->error));
}

static bool enter_graph(graphml_parser *parser, const xml_element *element) {
    pdx_span usual = xml_attribute(element, "edgedefault");
    if (usual.size > 0 && !pdx_span_is_any(usual, "directed undirected"))
        return graph_fail(parser->reader, element->place,
                          "edgedefault must be directed or undirected, not '%s'", PDX_SHOW(usual));
    if (usual.size == 0 && parser->graphs == 0)
        pdx_document_note(parser->reader->document, element->place,
                          "the graph has no edgedefault, and is taken as directed; give it "
                          "edgedefault=\"undirected\" if it is not");
    parser->graphs += parser->are_directed.count == 0;
    return pdx_push(&parser->are_directed, !pdx_span_is_any(usual, "undirected"),
                    parser->reader->error);
}

static bool enter_key(graphml_parser *parser, const xml_element *element) {
    pdx_span wanted = parser->reader->options->vertex_names;
    pdx_span name = xml_attribute(element, "attr.name");
    pdx_span owner = xml_attribute(element, "for");
    bool is_name = wanted.size > 0 ? pdx_span_equal(name, wanted) : pdx_span_is_any(name, "name");
    parser->is_from_cytoscape |= pdx_span_is(name, "SUID");
    if ((owner.size > 0 && !pdx_span_is_any(owner, "node all")) ||
        !(is_name || pdx_span_is_any(name, "label")))
        return true;
    return pdx_names_add(&parser->keys[is_name ? NAME : LABEL], xml_attribute(element, "id"),
                         &(uint32_t){0}, parser->reader->error);
}

static void keep_text_as(graphml_parser *parser, size_t naming) {
    if (parser->text_depth > 0 || parser->in_edge || parser->open_nodes.count == 0 ||
        parser->open_nodes.count < parser->are_directed.count)
        return;
    parser->text_depth = parser->data_depth;
    parser->naming = naming;
    parser->text.size = 0;
}

static bool enter(void *context, const xml_element *element) {
    graphml_parser *parser = context;
    pdx_span tag = local_name(element->name);
    if (parser->data_depth > 0 || pdx_span_is(tag, "data")) {
        for (size_t i = 0; parser->data_depth == 0 && i < NAMINGS; i++)
            if (pdx_names_find(&parser->keys[i], xml_attribute(element, "key"), &(uint32_t){0})) {
                parser->data_depth = 1;
                keep_text_as(parser, i);
                return true;
            }
        parser->data_depth++;
        if (pdx_span_is(tag, "NodeLabel"))
            keep_text_as(parser, LABEL);
        return true;
    }
    if (pdx_span_is(tag, "edge"))
        return enter_edge(parser, element);
    if (pdx_span_is(tag, "node"))
        return enter_node(parser, element);
    if (pdx_span_is(tag, "graph"))
        return enter_graph(parser, element);
    if (pdx_span_is(tag, "key"))
        return enter_key(parser, element);
    return !(pdx_span_is(tag, "hyperedge") || pdx_span_is(tag, "locator")) ||
           graph_fail(parser->reader, element->place,
                      "a %s is not supported; write it out as nodes and edges", PDX_SHOW(tag));
}

static void take_text(void *context, pdx_span piece) {
    graphml_parser *parser = context;
    if (parser->text_depth > 0 && parser->text_depth == parser->data_depth)
        pdx_buffer_span(&parser->text, piece);
}

static bool end_text(graphml_parser *parser) {
    graphml_node *node =
        &parser->nodes.items[parser->open_nodes.items[parser->open_nodes.count - 1]];
    pdx_span text = pdx_buffer_view(&parser->text);
    parser->text_depth = 0;
    while (text.size > 0 && pdx_is_space(text.data[text.size - 1]))
        text.size--;
    while (text.size > 0 && pdx_is_space(text.data[0]))
        text = pdx_span_skip(text, 1);
    if (!pdx_buffer_ok(&parser->text, parser->reader->error))
        return false;
    if (text.size == 0 || node->names[parser->naming] != PDX_NONE)
        return true;
    node->names[parser->naming] = (uint32_t)parser->texts.ends.count;
    return pdx_texts_add(&parser->texts, text, parser->reader->error);
}

static bool leave(void *context, const char *name) {
    graphml_parser *parser = context;
    pdx_span tag = local_name(name);
    if (parser->data_depth > 0)
        return parser->data_depth-- != parser->text_depth || end_text(parser);
    parser->open_nodes.count -= pdx_span_is(tag, "node");
    parser->are_directed.count -= pdx_span_is(tag, "graph");
    parser->in_edge &= !pdx_span_is(tag, "edge");
    return true;
}

/* Finds the first node without a text of its own for this naming, or PDX_NONE. */
static bool find_unnamed(const graphml_parser *parser, size_t naming, uint32_t *unnamed) {
    pdx_names seen = {0};
    bool ok = true;
    *unnamed = PDX_NONE;
    for (uint32_t v = 0; ok && *unnamed == PDX_NONE && v < parser->nodes.count; v++) {
        uint32_t text = parser->nodes.items[v].names[naming];
        uint32_t id = PDX_NONE;
        ok = text == PDX_NONE ||
             pdx_names_add(&seen, pdx_texts_at(&parser->texts, text), &id, parser->reader->error);
        *unnamed = id == v ? PDX_NONE : v;
    }
    pdx_names_free(&seen);
    return ok;
}

static bool choose_asked_naming(graphml_parser *parser, size_t *naming) {
    digraph_reader *reader = parser->reader;
    pdx_span wanted = reader->options->vertex_names;
    uint32_t unnamed;
    *naming = parser->keys[NAME].ends.count == 0 && pdx_span_is(wanted, "label") ? LABEL : NAME;
    if (parser->keys[NAME].ends.count == 0 && pdx_span_is(wanted, "id")) {
        *naming = NAMINGS;
        return true;
    }
    return find_unnamed(parser, *naming, &unnamed) &&
           (unnamed == PDX_NONE ||
            pdx_fail(reader->error, PDX_BAD_INPUT,
                     "%s: the node '%s' has no '%s' of its own, which --vertex-names asks for",
                     reader->document->name, PDX_SHOW(pdx_names_at(&parser->ids, unnamed)),
                     PDX_SHOW(wanted)));
}

/* `naming` is NAMINGS for the ids. */
static bool choose_naming(graphml_parser *parser, size_t *naming) {
    pdx_document *document = parser->reader->document;
    bool ids_are_made_up = !parser->has_own_ids || parser->is_from_cytoscape;
    uint32_t unnamed = 0;
    if (parser->reader->options->vertex_names.size > 0)
        return choose_asked_naming(parser, naming);
    for (*naming = 0; *naming < NAMINGS; ++*naming) {
        if (!find_unnamed(parser, *naming, &unnamed))
            return false;
        if (unnamed == PDX_NONE)
            break;
    }
    const char *key = *naming == NAME ? "name" : "label";
    if (parser->texts.ends.count == 0)
        *naming = NAMINGS;
    else if (*naming < NAMINGS && ids_are_made_up)
        pdx_document_note(document, NULL,
                          "each vertex is called by its %s; --vertex-names id takes the ids", key);
    else if (*naming < NAMINGS)
        pdx_document_note(document, NULL,
                          "each vertex is called by its id; --vertex-names %s takes its %s", key,
                          key);
    else if (ids_are_made_up)
        pdx_document_note(document, NULL,
                          "each vertex is called by its id, as names are missing or repeated; "
                          "--vertex-names takes other data");
    *naming = ids_are_made_up ? *naming : NAMINGS;
    return true;
}

static bool add_graph(graphml_parser *parser, size_t naming, uint32_t *vertices) {
    digraph_reader *reader = parser->reader;
    bool ok = true;
    bool noted = false;
    if (parser->graphs > 1)
        pdx_document_note(reader->document, NULL, "its %zu graphs are read as one", parser->graphs);
    for (size_t v = 0; ok && v < parser->nodes.count; v++) {
        const graphml_node *node = &parser->nodes.items[v];
        pdx_span name = naming < NAMINGS ? pdx_texts_at(&parser->texts, node->names[naming])
                                         : pdx_names_at(&parser->ids, v);
        if (node->edge && !noted)
            pdx_document_note(
                reader->document, node->edge,
                "no node has the id '%s'; it and any others are vertices all the same",
                PDX_SHOW(name));
        noted |= node->edge != NULL;
        ok = graph_add_vertex(reader, name, &vertices[v]);
    }
    return ok && graph_add_arcs(reader, &parser->arcs, vertices);
}

bool read_graphml(digraph_reader *reader) {
    graphml_parser parser = {.reader = reader};
    uint32_t *vertices = NULL;
    size_t naming;
    bool ok = xml_visit(reader->document, &(xml_visitor){enter, leave, &parser, take_text},
                        reader->error) &&
              choose_naming(&parser, &naming) &&
              (vertices = pdx_allocate(parser.nodes.count, sizeof *vertices, reader->error)) &&
              add_graph(&parser, naming, vertices);
    pdx_free(vertices);
    pdx_names_free(&parser.ids);
    pdx_free(parser.nodes.items);
    pdx_free(parser.arcs.items);
    pdx_free(parser.open_nodes.items);
    pdx_free(parser.are_directed.items);
    pdx_names_free(&parser.keys[NAME]);
    pdx_names_free(&parser.keys[LABEL]);
    pdx_texts_free(&parser.texts);
    pdx_buffer_free(&parser.text);
    return ok;
}
