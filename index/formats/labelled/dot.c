/*
 * Graphviz's DOT. A node without a label has its id as one, ports are passed over, and an
 * undirected edge is two arcs. Subgraphs nest on a stack of their own, not by recursion.
 */
#include "index/base/sort.h"
#include "index/formats/labelled/dot_tokens.h"

#define OWN_ID (PDX_NONE - 1) /* as a label */

/* The body of a graph or a subgraph. */
typedef struct dot_body {
    size_t first_mention, end_mention;
    uint32_t earlier;        /* body of the same name, or PDX_NONE */
    uint32_t label;          /* of new nodes */
    pdx_arc_label arc_label; /* of new edges; its place is 0 until one is set */
} dot_body;

/* A body that is open, and the statement that it is in the middle of. */
typedef struct dot_frame {
    uint32_t body;
    size_t base;             /* in `operands`: from here on are the tails of the next edge */
    size_t first_unlabelled; /* in `unlabelled`: from here on are the statement's arcs */
    const char *edge;        /* the last -> or -- of the statement */
    bool in_edge;
} dot_frame;

typedef struct dot_parser {
    dot_scanner scanner;
    labelled_reader *reader;
    bool is_directed;
    pdx_names ids, subgraph_names;
    pdx_u32s last_bodies; /* by subgraph name */
    PDX_VECTOR(dot_body) bodies;
    PDX_VECTOR(dot_frame) frames;
    pdx_u32s mentions; /* of nodes, inside subgraphs */
    pdx_u32s operands, members;
    pdx_u64s unlabelled;     /* arcs whose statements have yet to end */
    const char *label_place; /* of the last label in a list of attributes */
    pdx_buffer name, label;
} dot_parser;

static dot_frame *top(dot_parser *parser) {
    return &parser->frames.items[parser->frames.count - 1];
}

static dot_body *open_body(dot_parser *parser) {
    return &parser->bodies.items[top(parser)->body];
}

/* Takes any lists in brackets. `label` changes if they give one, and may be NULL. */
static bool take_attributes(dot_parser *parser, uint32_t *label) {
    dot_scanner *scanner = &parser->scanner;
    const char *wanted = parser->reader->options->label ? parser->reader->options->label : "label";
    while (dot_take(scanner, "[")) {
        for (pdx_span text; !dot_take(scanner, "]");) {
            if (!dot_take_id(scanner, "an attribute or ']'", &text))
                return false;
            bool is_label = label && pdx_span_is(text, wanted);
            bool has_value = dot_take(scanner, "=");
            if (is_label && has_value)
                parser->label_place = scanner->at;
            if (has_value && (!dot_take_id(scanner, "a value", &text) ||
                              (is_label && !draft_keep(parser->reader, text, label))))
                return false;
            parser->reader->met_label |= is_label;
            if (!dot_take(scanner, ","))
                dot_take(scanner, ";");
        }
    }
    return true;
}

static size_t offset_of(const dot_parser *parser, const char *place) {
    return (size_t)(place - reader_text(parser->reader).data);
}

/* The same for edges. `label` changes if they give one, and arcs keep theirs. */
static bool take_arc_attributes(dot_parser *parser, pdx_arc_label *label) {
    labelled_reader *reader = parser->reader;
    size_t bytes = reader->texts.bytes.size;
    size_t texts = reader->texts.ends.count;
    uint32_t given = OWN_ID;
    if (!take_attributes(parser, reader->options->arc_labels ? &given : NULL))
        return false;
    if (given == OWN_ID)
        return true;
    label->place = offset_of(parser, parser->label_place);
    bool ok = pdx_names_add(&reader->into->labels, draft_text(reader, given), &label->label,
                            reader->error);
    /* There are as many of these as arcs, so the draft does not keep them. */
    reader->texts.bytes.size = bytes;
    reader->texts.ends.count = texts;
    return ok;
}

static bool add_operand(dot_parser *parser, pdx_span id) {
    labelled_reader *reader = parser->reader;
    uint32_t node;
    if (!pdx_names_add(&parser->ids, id, &node, reader->error))
        return false;
    if (node == reader->nodes.count) {
        if (!draft_add(reader, PDX_NONE, &node) || !draft_set_name(reader, node, id))
            return false;
        reader->nodes.items[node].label = open_body(parser)->label;
    }
    while (dot_take(&parser->scanner, ":"))
        if (!dot_take_id(&parser->scanner, "a port", &id))
            return false;
    return pdx_push(&parser->operands, node, reader->error) &&
           (parser->frames.count == 1 || pdx_push(&parser->mentions, node, reader->error));
}

static bool at_edge(const dot_parser *parser) {
    const char *at = parser->scanner.at;
    return at[0] == '-' && (at[1] == '>' || at[1] == '-');
}

static bool add_arc(dot_parser *parser, uint32_t tail, uint32_t head) {
    labelled_reader *reader = parser->reader;
    const pdx_arc_label none = {offset_of(parser, top(parser)->edge), PDX_NONE};
    return pdx_push(&reader->arcs, pdx_arc(tail, head), reader->error) &&
           (!reader->options->arc_labels ||
            (pdx_push(&parser->unlabelled, reader->into->arc_labels.count, reader->error) &&
             pdx_push(&reader->into->arc_labels, none, reader->error)));
}

/* The attributes that end a statement of edges hold for all of its arcs. */
static bool end_edges(dot_parser *parser) {
    pdx_arc_label label = open_body(parser)->arc_label;
    if (!take_arc_attributes(parser, &label))
        return false;
    size_t first = top(parser)->first_unlabelled;
    for (size_t i = first; label.label != PDX_NONE && i < parser->unlabelled.count; i++)
        parser->reader->into->arc_labels.items[parser->unlabelled.items[i]] = label;
    parser->unlabelled.count = first;
    return true;
}

static bool add_edges(dot_parser *parser, size_t first_head) {
    const uint32_t *nodes = parser->operands.items;
    for (size_t t = top(parser)->base; t < first_head; t++)
        for (size_t h = first_head; h < parser->operands.count; h++)
            if (!add_arc(parser, nodes[t], nodes[h]) ||
                (!parser->is_directed && !add_arc(parser, nodes[h], nodes[t])))
                return false;
    return true;
}

/* After an operand, which is in `operands` from `first` on: goes on with the edge, or ends. */
static bool end_operand(dot_parser *parser, size_t first) {
    dot_frame *frame = top(parser);
    pdx_u32s *operands = &parser->operands;
    if (frame->in_edge && !add_edges(parser, first))
        return false;
    size_t count = operands->count - first;
    for (size_t i = 0; i < count; i++)
        operands->items[frame->base + i] = operands->items[first + i];
    operands->count = frame->base + count;
    if (at_edge(parser)) {
        frame->in_edge = true;
        frame->edge = parser->scanner.at;
        return dot_take(&parser->scanner, parser->is_directed ? "->" : "--") ||
               reader_expected(parser->reader, parser->scanner.at,
                               parser->is_directed ? "'->' in a digraph" : "'--' in a graph");
    }
    uint32_t label = OWN_ID;
    if (!(frame->in_edge ? end_edges(parser) : take_attributes(parser, &label)))
        return false;
    for (size_t i = frame->base; label != OWN_ID && i < operands->count; i++)
        parser->reader->nodes.items[operands->items[i]].label = label;
    operands->count = frame->base;
    frame->in_edge = false;
    return true;
}

/* `name` is NULL for a body without one. */
static bool begin_body(dot_parser *parser, const pdx_span *name) {
    pdx_error *error = parser->reader->error;
    uint32_t number = (uint32_t)parser->bodies.count;
    dot_body body = {parser->mentions.count, 0, PDX_NONE,
                     number > 0 ? open_body(parser)->label : OWN_ID,
                     number > 0 ? open_body(parser)->arc_label : (pdx_arc_label){0, PDX_NONE}};
    if (name) {
        uint32_t id;
        if (!pdx_names_add(&parser->subgraph_names, *name, &id, error) ||
            (id == parser->last_bodies.count && !pdx_push(&parser->last_bodies, PDX_NONE, error)))
            return false;
        body.earlier = parser->last_bodies.items[id];
        parser->last_bodies.items[id] = number;
    }
    if (body.earlier != PDX_NONE && parser->bodies.items[body.earlier].label != OWN_ID)
        body.label = parser->bodies.items[body.earlier].label;
    if (body.earlier != PDX_NONE && parser->bodies.items[body.earlier].arc_label.place > 0)
        body.arc_label = parser->bodies.items[body.earlier].arc_label;
    const dot_frame frame = {number, parser->operands.count, parser->unlabelled.count, NULL, false};
    return (dot_take(&parser->scanner, "{") ||
            reader_expected(parser->reader, parser->scanner.at, "'{'")) &&
           pdx_push(&parser->bodies, body, error) && pdx_push(&parser->frames, frame, error);
}

static bool push_members(dot_parser *parser, uint32_t number) {
    pdx_error *error = parser->reader->error;
    pdx_u32s *members = &parser->members;
    members->count = 0;
    for (; number != PDX_NONE; number = parser->bodies.items[number].earlier) {
        const dot_body *body = &parser->bodies.items[number];
        for (size_t i = body->first_mention; i < body->end_mention; i++)
            if (!pdx_push(members, parser->mentions.items[i], error))
                return false;
    }
    bool ok = pdx_u32s_sort_unique(members, error);
    for (size_t i = 0; ok && i < members->count; i++)
        ok = pdx_push(&parser->operands, members->items[i], error);
    return ok;
}

static bool end_body(dot_parser *parser) {
    uint32_t number = top(parser)->body;
    open_body(parser)->end_mention = parser->mentions.count;
    if (--parser->frames.count == 0)
        return true;
    size_t first = parser->operands.count;
    return (!(top(parser)->in_edge || at_edge(parser)) || push_members(parser, number)) &&
           end_operand(parser, first);
}

/* A setting of the graph, or a list of nodes. */
static bool take_nodes(dot_parser *parser) {
    dot_scanner *scanner = &parser->scanner;
    size_t first = parser->operands.count;
    bool starts_statement = !top(parser)->in_edge;
    pdx_span id;
    do {
        if (!dot_take_id(scanner, starts_statement ? "a statement or '}'" : "a node", &id))
            return false;
        if (starts_statement && dot_take(scanner, "="))
            return dot_take_id(scanner, "a value", &id);
        if (!add_operand(parser, id))
            return false;
        starts_statement = false;
    } while (dot_take(scanner, ","));
    return end_operand(parser, first);
}

/* One operand, or a statement that has none. */
static bool take_step(dot_parser *parser) {
    dot_scanner *scanner = &parser->scanner;
    pdx_span name;
    if (!top(parser)->in_edge) {
        if (dot_take(scanner, ";") || dot_take(scanner, ","))
            return true;
        if (dot_take(scanner, "}"))
            return end_body(parser);
        if (dot_take_keyword(scanner, "node"))
            return take_attributes(parser, &open_body(parser)->label);
        if (dot_take_keyword(scanner, "edge"))
            return take_arc_attributes(parser, &open_body(parser)->arc_label);
        if (dot_take_keyword(scanner, "graph"))
            return take_attributes(parser, NULL);
    }
    if (!dot_take_keyword(scanner, "subgraph") && *scanner->at != '{')
        return take_nodes(parser);
    if (!dot_is_id(scanner->at))
        return begin_body(parser, NULL);
    return dot_take_id(scanner, "a name", &name) && begin_body(parser, &name);
}

/* In a label, \N stands for the node's id and \G for the graph's. */
static bool settle_label(dot_parser *parser, draft_node *node) {
    labelled_reader *reader = parser->reader;
    if (node->label == OWN_ID) {
        node->label = node->name;
        return true;
    }
    pdx_span text = draft_text(reader, node->label);
    if (!pdx_span_has(text, '\\'))
        return true;
    parser->label.size = 0;
    for (size_t i = 0; i < text.size; i++) {
        pdx_span part = {text.data + i, text.data[i] == '\\' && i + 1 < text.size ? 2 : 1};
        i += part.size - 1;
        pdx_buffer_span(&parser->label, pdx_span_is(part, "\\N")   ? draft_text(reader, node->name)
                                        : pdx_span_is(part, "\\G") ? pdx_buffer_view(&parser->name)
                                                                   : part);
    }
    return pdx_buffer_ok(&parser->label, reader->error) &&
           draft_keep(reader, pdx_buffer_view(&parser->label), &node->label);
}

static bool take_graph(dot_parser *parser) {
    dot_scanner *scanner = &parser->scanner;
    labelled_reader *reader = parser->reader;
    const char *start = scanner->at;
    pdx_span name = pdx_span_of("");
    dot_take_keyword(scanner, "strict");
    parser->is_directed = dot_take_keyword(scanner, "digraph");
    if (!parser->is_directed && !dot_take_keyword(scanner, "graph"))
        return reader_expected(reader, scanner->at, "digraph or graph");
    if (dot_is_id(scanner->at) && !dot_take_id(scanner, "a name", &name))
        return false;
    pdx_buffer_span(&parser->name, name);
    bool ok = pdx_buffer_ok(&parser->name, reader->error) && begin_body(parser, NULL);
    while (ok && parser->frames.count > 0)
        ok = take_step(parser);
    for (size_t v = 0; ok && v < reader->nodes.count; v++)
        ok = settle_label(parser, &reader->nodes.items[v]);
    return ok && commit_digraph(reader, start, pdx_buffer_view(&parser->name));
}

static void free_parser(dot_parser *parser) {
    pdx_buffer_free(&parser->scanner.id);
    pdx_names_free(&parser->ids);
    pdx_names_free(&parser->subgraph_names);
    pdx_free(parser->last_bodies.items);
    pdx_free(parser->bodies.items);
    pdx_free(parser->frames.items);
    pdx_free(parser->mentions.items);
    pdx_free(parser->operands.items);
    pdx_free(parser->members.items);
    pdx_free(parser->unlabelled.items);
    pdx_buffer_free(&parser->name);
    pdx_buffer_free(&parser->label);
}

/* The next line after `at` on which a graph starts. */
static const char *next_graph(const char *at) {
    do
        at = dot_skip(strchrnul(at, '\n'));
    while (*at != 0 && !pdx_starts_dot(at));
    return at;
}

bool read_dot(labelled_reader *reader) {
    bool ok = true;
    for (const char *at = dot_skip(reader_text(reader).data); ok && *at != 0;) {
        dot_parser parser = {.scanner = {.reader = reader, .at = at}, .reader = reader};
        bool taken = dot_take(&parser.scanner, ";") || take_graph(&parser);
        ok = taken || reject_record(reader);
        at = taken ? parser.scanner.at : next_graph(at);
        free_parser(&parser);
    }
    return ok;
}
