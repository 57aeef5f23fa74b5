/*
 * Graphviz's DOT. A node without a label has its id as one, ports are passed over, and an
 * undirected edge is two arcs. Subgraphs nest on a stack of their own, not by recursion.
 *
 * Graphviz's own libcgraph would not do. It refuses a string of over 16 KiB and a few thousand
 * nested subgraphs, cuts a name like sample#1#chr2 short, cannot go on after a bad graph, and has
 * no limit on the arcs between two groups, so that a small file can make it crash for lack of
 * memory.
 */
#include "index/base/sort.h"
#include "index/formats/node_labelled/dot_tokens.h"

#define OWN_ID (PDX_NONE - 1)     /* as a label */
#define AGAIN (UINT64_C(1) << 63) /* in `unlabelled`: a strict graph has this arc already */

/* The body of a graph or a subgraph. */
typedef struct dot_body {
    size_t first_mention, end_mention;
    uint32_t earlier;  /* body of the same subgraph, or PDX_NONE */
    uint32_t subgraph; /* the number of its first body */
    uint32_t label;    /* of new nodes */
    bool is_named;
    bool is_settled; /* its range is in `settled`, and covers the earlier bodies too */
    bool owns_label, owns_arc_label; /* the subgraph has set it, and not inherited it */
    pdx_arc_label arc_label;         /* of new edges */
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
    node_labelled_reader *reader;
    bool is_directed, is_strict;
    pdx_names ids;
    pdx_names subgraph_names; /* each after the number of the subgraph that holds it */
    pdx_names strict_arcs;    /* where labels are kept */
    pdx_u32s last_bodies;     /* by subgraph name */
    PDX_VECTOR(dot_body) bodies;
    PDX_VECTOR(dot_frame) frames;
    pdx_u32s mentions; /* of nodes, inside subgraphs */
    pdx_u32s settled;  /* the members of named subgraphs that have been ends of edges */
    pdx_u32s operands, members;
    pdx_u64s unlabelled;     /* arcs whose statements have yet to end */
    const char *label_place; /* of the last label in a list of attributes */
    pdx_buffer name, scratch;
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
    node_labelled_reader *reader = parser->reader;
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
    node_labelled_reader *reader = parser->reader;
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
    node_labelled_reader *reader = parser->reader;
    pdx_arc_labels *labels = &reader->into->arc_labels;
    uint64_t arc = pdx_arc(tail, head);
    if (!reader->options->arc_labels)
        return pdx_push(&reader->arcs, arc, reader->error);
    uint32_t known = PDX_NONE;
    if (parser->is_strict &&
        !pdx_names_add(&parser->strict_arcs, (pdx_span){(const char *)&arc, sizeof arc}, &known,
                       reader->error))
        return false;
    if (parser->is_strict && known < reader->arcs.count)
        return pdx_push(&parser->unlabelled, AGAIN | (labels->count - reader->arcs.count + known),
                        reader->error);
    const pdx_arc_label none = {offset_of(parser, top(parser)->edge), PDX_NONE};
    return pdx_push(&reader->arcs, arc, reader->error) &&
           pdx_push(&parser->unlabelled, labels->count, reader->error) &&
           pdx_push(labels, none, reader->error);
}

/* The attributes that end a statement of edges hold for all of its arcs. */
static bool end_edges(dot_parser *parser) {
    pdx_arc_label label = open_body(parser)->arc_label;
    if (!take_arc_attributes(parser, &label))
        return false;
    size_t first = top(parser)->first_unlabelled;
    bool is_given = label.place != open_body(parser)->arc_label.place;
    for (size_t i = first; label.label != PDX_NONE && i < parser->unlabelled.count; i++) {
        uint64_t arc = parser->unlabelled.items[i];
        if (is_given || !(arc & AGAIN))
            parser->reader->into->arc_labels.items[arc & ~AGAIN] = label;
    }
    parser->unlabelled.count = first;
    return true;
}

static bool add_edges(dot_parser *parser, size_t first_head) {
    const uint32_t *nodes = parser->operands.items;
    uint64_t pairs =
        (uint64_t)(first_head - top(parser)->base) * (parser->operands.count - first_head);
    if (pairs > 1 &&
        !reader_expand(parser->reader, top(parser)->edge, parser->is_directed ? pairs : 2 * pairs))
        return false;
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

/* A name means the same subgraph only within the same parent. */
static bool find_earlier(dot_parser *parser, pdx_span name, dot_body *body) {
    pdx_error *error = parser->reader->error;
    pdx_buffer *key = &parser->scratch;
    uint32_t id;
    key->size = 0;
    pdx_buffer_append(key, (const char *)&open_body(parser)->subgraph, sizeof body->subgraph);
    pdx_buffer_span(key, name);
    if (!pdx_buffer_ok(key, error) ||
        !pdx_names_add(&parser->subgraph_names, pdx_buffer_view(key), &id, error) ||
        (id == parser->last_bodies.count && !pdx_push(&parser->last_bodies, PDX_NONE, error)))
        return false;
    body->earlier = parser->last_bodies.items[id];
    parser->last_bodies.items[id] = (uint32_t)parser->bodies.count;
    return true;
}

static void reopen(dot_body *body, const dot_body *earlier) {
    body->subgraph = earlier->subgraph;
    body->owns_label = earlier->owns_label;
    body->owns_arc_label = earlier->owns_arc_label;
    if (earlier->owns_label)
        body->label = earlier->label;
    if (earlier->owns_arc_label)
        body->arc_label = earlier->arc_label;
}

/* `name` is NULL for a body without one. */
static bool begin_body(dot_parser *parser, const pdx_span *name) {
    node_labelled_reader *reader = parser->reader;
    uint32_t number = (uint32_t)parser->bodies.count;
    dot_body body = {.first_mention = parser->mentions.count,
                     .earlier = PDX_NONE,
                     .subgraph = number,
                     .label = number > 0 ? open_body(parser)->label : OWN_ID,
                     .is_named = name != NULL,
                     .arc_label =
                         number > 0 ? open_body(parser)->arc_label : (pdx_arc_label){0, PDX_NONE}};
    if (!reader_check_nesting(reader, parser->scanner.at, parser->frames.count,
                              PDX_MAX_MARKUP_NESTING, "subgraphs") ||
        (name && !find_earlier(parser, *name, &body)))
        return false;
    if (body.earlier != PDX_NONE)
        reopen(&body, &parser->bodies.items[body.earlier]);
    const dot_frame frame = {number, parser->operands.count, parser->unlabelled.count, NULL, false};
    return (dot_take(&parser->scanner, "{") ||
            reader_expected(reader, parser->scanner.at, "'{'")) &&
           pdx_push(&parser->bodies, body, reader->error) &&
           pdx_push(&parser->frames, frame, reader->error);
}

static bool push_range(pdx_u32s *to, const pdx_u32s *from, size_t begin, size_t end,
                       pdx_error *error) {
    bool ok = true;
    for (size_t i = begin; ok && i < end; i++)
        ok = pdx_push(to, from->items[i], error);
    return ok;
}

/* A named subgraph keeps what was found, so that its bodies are gone through once. */
static bool push_members(dot_parser *parser, uint32_t number) {
    pdx_error *error = parser->reader->error;
    pdx_u32s *members = &parser->members;
    dot_body *last = &parser->bodies.items[number];
    members->count = 0;
    for (; number != PDX_NONE; number = parser->bodies.items[number].earlier) {
        const dot_body *body = &parser->bodies.items[number];
        if (!reader_expand(parser->reader, parser->scanner.at,
                           body->end_mention - body->first_mention) ||
            !push_range(members, body->is_settled ? &parser->settled : &parser->mentions,
                        body->first_mention, body->end_mention, error))
            return false;
    }
    if (!pdx_u32s_sort_unique(members, error) ||
        !push_range(&parser->operands, members, 0, members->count, error))
        return false;
    if (!last->is_named)
        return true;
    last->is_settled = true;
    last->earlier = PDX_NONE;
    last->first_mention = parser->settled.count;
    last->end_mention = parser->settled.count + members->count;
    return push_range(&parser->settled, members, 0, members->count, error);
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

static bool take_defaults(dot_parser *parser, bool of_nodes) {
    dot_body *body = open_body(parser);
    const char *earlier = parser->label_place;
    bool ok = of_nodes ? take_attributes(parser, &body->label)
                       : take_arc_attributes(parser, &body->arc_label);
    *(of_nodes ? &body->owns_label : &body->owns_arc_label) |= parser->label_place != earlier;
    return ok;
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
            return take_defaults(parser, true);
        if (dot_take_keyword(scanner, "edge"))
            return take_defaults(parser, false);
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
    node_labelled_reader *reader = parser->reader;
    if (node->label == OWN_ID) {
        node->label = node->name;
        return true;
    }
    pdx_span text = draft_text(reader, node->label);
    if (!pdx_span_has(text, '\\'))
        return true;
    parser->scratch.size = 0;
    for (size_t i = 0; i < text.size; i++) {
        pdx_span part = {text.data + i, text.data[i] == '\\' && i + 1 < text.size ? 2 : 1};
        i += part.size - 1;
        pdx_buffer_span(&parser->scratch, pdx_span_is(part, "\\N") ? draft_text(reader, node->name)
                                          : pdx_span_is(part, "\\G")
                                              ? pdx_buffer_view(&parser->name)
                                              : part);
    }
    return pdx_buffer_ok(&parser->scratch, reader->error) &&
           draft_keep(reader, pdx_buffer_view(&parser->scratch), &node->label);
}

static bool take_graph(dot_parser *parser) {
    dot_scanner *scanner = &parser->scanner;
    node_labelled_reader *reader = parser->reader;
    const char *start = scanner->at;
    pdx_span name = pdx_span_of("");
    parser->is_strict = dot_take_keyword(scanner, "strict");
    parser->is_directed = dot_take_keyword(scanner, "digraph");
    if (!parser->is_directed && !dot_take_keyword(scanner, "graph"))
        return reader_expected(reader, scanner->at, "digraph or graph");
    if (dot_is_id(scanner->at) && !dot_take_id(scanner, "a name", &name))
        return false;
    pdx_buffer_span(&parser->name, name);
    bool ok = pdx_buffer_ok(&parser->name, reader->error) && begin_body(parser, NULL);
    while (ok && parser->frames.count > 0)
        ok = take_step(parser);
    /* A node whose default label stayed as it was for the node before needs no second look. */
    draft_node *nodes = reader->nodes.items;
    for (size_t v = 0; ok && v < reader->nodes.count; v++)
        ok = (v > 0 && nodes[v].label == nodes[v - 1].label) || settle_label(parser, &nodes[v]);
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
    pdx_names_free(&parser->strict_arcs);
    pdx_free(parser->settled.items);
    pdx_free(parser->operands.items);
    pdx_free(parser->members.items);
    pdx_free(parser->unlabelled.items);
    pdx_buffer_free(&parser->name);
    pdx_buffer_free(&parser->scratch);
}

/*
 * Goes on at the next graph after the start of a malformed one, which may have swallowed others.
 * What it swallowed is then read again, and `credit` keeps that linear in the file.
 */
static bool pass_malformed(node_labelled_reader *reader, const char *stop, const char **at,
                           size_t *credit) {
    pdx_span text = reader_text(reader);
    bool read_to_end = *stop == '<' || dot_is_open_comment(stop);
    size_t cost = (size_t)((read_to_end ? text.data + text.size : stop) - *at);
    if (cost > *credit)
        return pdx_fail(reader->error, reader->error->status,
                        "%s; too many graphs are left open to go on", reader->error->message);
    *credit -= cost;
    if (!reject_record(reader))
        return false;
    *at = dot_next_graph(*at);
    return true;
}

bool read_dot(node_labelled_reader *reader) {
    enum { READINGS = 100 };
    reader->may_note_hash = reader->may_note_comment = pdx_span_has(reader_text(reader), '#');
    size_t credit = READINGS * reader_text(reader).size;
    bool ok = true;
    for (const char *at = dot_skip(reader_text(reader).data); ok && *at != 0;) {
        dot_parser parser = {.scanner = {.reader = reader, .at = at}, .reader = reader};
        if (dot_take(&parser.scanner, ";") || take_graph(&parser))
            at = parser.scanner.at;
        else
            ok = pass_malformed(reader, parser.scanner.at, &at, &credit);
        free_parser(&parser);
    }
    return ok;
}
