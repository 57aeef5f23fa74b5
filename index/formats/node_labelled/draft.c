/* Drafts of records, and how they join the nodes read so far. */
#include "index/formats/node_labelled/reader.h"

bool draft_add(node_labelled_reader *reader, uint32_t parent, uint32_t *id) {
    *id = (uint32_t)reader->nodes.count;
    if (reader->into->node_labels.count + reader->nodes.count >= PDX_MAX_LABELLED_NODES)
        return pdx_fail(reader->error, PDX_TOO_LARGE, "%s: more than %u nodes",
                        reader->document->name, PDX_MAX_LABELLED_NODES);
    return pdx_push(&reader->nodes, ((draft_node){parent, PDX_NONE, PDX_NONE, PDX_NONE, 0}),
                    reader->error);
}

bool draft_keep(node_labelled_reader *reader, pdx_span text, uint32_t *kept) {
    if (reader->texts.ends.count == PDX_NONE)
        return pdx_fail(reader->error, PDX_TOO_LARGE, "%s: a record has more than %u texts",
                        reader->document->name, PDX_NONE);
    *kept = text.size > 0 ? (uint32_t)reader->texts.ends.count : PDX_NONE;
    return text.size == 0 || pdx_texts_add(&reader->texts, text, reader->error);
}

pdx_span draft_text(const node_labelled_reader *reader, uint32_t kept) {
    return kept != PDX_NONE ? pdx_texts_at(&reader->texts, kept) : pdx_span_of("");
}

bool draft_set_label(node_labelled_reader *reader, uint32_t id, pdx_span label) {
    return draft_keep(reader, label, &reader->nodes.items[id].label);
}

bool draft_set_name(node_labelled_reader *reader, uint32_t id, pdx_span name) {
    return draft_keep(reader, name, &reader->nodes.items[id].name);
}

bool draft_add_linkage(node_labelled_reader *reader, uint32_t child, pdx_span linkage,
                       uint32_t *top) {
    *top = child;
    if (!reader->options->linkages)
        return draft_keep(reader, linkage, &reader->nodes.items[child].linkage);
    if (!draft_add(reader, PDX_NONE, top))
        return false;
    reader->nodes.items[child].parent = *top;
    return draft_set_label(reader, *top, linkage);
}

static void clear(node_labelled_reader *reader) {
    reader->nodes.count = reader->arcs.count = 0;
    reader->texts.bytes.size = reader->texts.ends.count = 0;
    reader->records++;
}

static bool append_linkage(node_labelled_reader *reader, const draft_node *node) {
    pdx_node_labelled *into = reader->into;
    uint32_t id;
    while (node->terminus && into->termini.size <= into->node_labels.count && !into->termini.failed)
        pdx_buffer_put(&into->termini,
                       (char)(into->termini.size == into->node_labels.count ? node->terminus : 0));
    while (node->linkage != PDX_NONE && into->node_linkages.count < into->node_labels.count)
        if (!pdx_push(&into->node_linkages, 0, reader->error))
            return false;
    return (!node->terminus || pdx_buffer_ok(&into->termini, reader->error)) &&
           (node->linkage == PDX_NONE ||
            (pdx_names_add(&into->linkages, draft_text(reader, node->linkage), &id,
                           reader->error) &&
             pdx_push(&into->node_linkages, id + 1, reader->error)));
}

/* `label` is the node's among all labels, or PDX_NONE, and is then found. */
static bool append_node(node_labelled_reader *reader, const draft_node *node, uint32_t *label) {
    pdx_node_labelled *into = reader->into;
    pdx_error *error = reader->error;
    while (node->name != PDX_NONE && into->node_names.ends.count < into->node_labels.count)
        if (!pdx_texts_add(&into->node_names, pdx_span_of(""), error))
            return false;
    if ((node->name != PDX_NONE &&
         !pdx_texts_add(&into->node_names, draft_text(reader, node->name), error)) ||
        (*label == PDX_NONE &&
         !pdx_names_add(&into->labels, draft_text(reader, node->label), label, error)) ||
        !append_linkage(reader, node) || !pdx_push(&into->node_labels, *label, error))
        return false;
    into->tree_starts.items[into->tree_starts.count - 1]++;
    return true;
}

static bool begin_tree(node_labelled_reader *reader, bool is_digraph, pdx_span name) {
    pdx_node_labelled *into = reader->into;
    pdx_u32s *starts = &into->tree_starts;
    if (starts->count > 0 && into->is_digraph != is_digraph)
        return pdx_fail_argument(reader->error,
                                 "%s holds %s, and an earlier input %s; build an index of each",
                                 reader->document->name, is_digraph ? "a digraph" : "trees",
                                 is_digraph ? "trees" : "a digraph");
    into->is_digraph = is_digraph;
    reader->last_was_numbered = name.size == 0;
    if (name.size == 0) {
        pdx_buffer_span(&into->tree_names.bytes, reader->stem);
        pdx_buffer_put(&into->tree_names.bytes, ':');
        pdx_buffer_number(&into->tree_names.bytes, reader->records + 1);
    }
    return pdx_texts_add(&into->tree_names, name, reader->error) &&
           (starts->count > 0 || pdx_push(starts, 0, reader->error)) &&
           pdx_push(starts, (uint32_t)into->node_labels.count, reader->error);
}

/* `order` has room for three numbers a node, and the first of each are the preorder. */
static bool find_preorder(node_labelled_reader *reader, uint32_t *order) {
    size_t count = reader->nodes.count;
    uint32_t *roots = order + count;
    reader->arcs.count = 0;
    for (size_t v = 0, first = 0, last = count; v < count; v++) {
        uint32_t parent = reader->nodes.items[v].parent;
        roots[parent == PDX_NONE ? first++ : --last] = (uint32_t)v;
        if (parent != PDX_NONE && !pdx_push(&reader->arcs, pdx_arc(parent, v), reader->error))
            return false;
    }
    pdx_digraph children;
    bool ok = pdx_digraph_build(&children, count, reader->arcs.items, reader->arcs.count,
                                reader->error) &&
              pdx_digraph_search(&children, roots, order, roots + count, reader->error);
    pdx_digraph_free(&children);
    return ok;
}

/* Only a digraph can hold a cycle, and only then is `place` needed. */
static bool commit_trees(node_labelled_reader *reader, const char *place, const pdx_span *name) {
    size_t count = reader->nodes.count;
    uint32_t *order = pdx_allocate_zeroed(3 * count, sizeof *order, reader->error);
    bool ok = order && find_preorder(reader, order);
    for (size_t v = 0; ok && place && v < count; v++)
        if (order[2 * count + v] != reader->nodes.items[v].parent)
            ok = reader_fail(reader, place, "a query must be a tree, and this one has a cycle");
    for (size_t i = 0; ok && i < count; i++) {
        uint32_t *ids = order + count;
        const draft_node *node = &reader->nodes.items[order[i]];
        bool is_root = node->parent == PDX_NONE;
        ids[order[i]] = (uint32_t)reader->into->node_labels.count;
        ok =
            (!is_root ||
             begin_tree(reader, false, name ? *name : draft_text(reader, node->name))) &&
            append_node(reader, node, &(uint32_t){PDX_NONE}) &&
            pdx_push(&reader->into->parents, is_root ? PDX_NONE : ids[node->parent], reader->error);
    }
    pdx_free(order);
    if (ok)
        clear(reader);
    return ok;
}

bool commit_tree(node_labelled_reader *reader, pdx_span name) {
    return commit_trees(reader, NULL, &name);
}

bool commit_forest(node_labelled_reader *reader) {
    return commit_trees(reader, NULL, NULL);
}

static bool arcs_to_parents(node_labelled_reader *reader, const char *place) {
    for (size_t i = 0; i < reader->arcs.count; i++) {
        uint32_t tail = pdx_arc_tail(reader->arcs.items[i]);
        draft_node *head = &reader->nodes.items[pdx_arc_head(reader->arcs.items[i])];
        if (head->parent != PDX_NONE && head->parent != tail)
            return reader_fail(reader, place, "a query must be a tree, and '%s' has two parents",
                               PDX_SHOW(draft_text(reader, head->name)));
        head->parent = tail;
    }
    return true;
}

bool commit_digraph(node_labelled_reader *reader, const char *place, pdx_span name) {
    if (reader->options->is_query)
        return arcs_to_parents(reader, place) && commit_trees(reader, place, &name);
    uint64_t first = reader->into->node_labels.count;
    bool ok = begin_tree(reader, true, name);
    /* A run of nodes may share a default label, which is then looked up once. */
    const draft_node *nodes = reader->nodes.items;
    uint32_t label = PDX_NONE;
    for (size_t v = 0; ok && v < reader->nodes.count; v++) {
        if (v > 0 && nodes[v].label != nodes[v - 1].label)
            label = PDX_NONE;
        ok = append_node(reader, &nodes[v], &label);
    }
    for (size_t i = 0; ok && i < reader->arcs.count; i++)
        ok = pdx_push(&reader->into->arcs, reader->arcs.items[i] + pdx_arc(first, first),
                      reader->error);
    clear(reader);
    return ok;
}

bool reject_row(node_labelled_reader *reader) {
    pdx_error *error = reader->error;
    if (error->status != PDX_BAD_INPUT || reader->options->cannot_skip)
        return false;
    if (!reader->options->skip_invalid)
        return pdx_fail(error, PDX_BAD_INPUT, "%s; --skip-invalid goes on without such records",
                        error->message);
    pdx_error_prefix(error, "skipped");
    pdx_note(reader->document->progress, error->message);
    reader->into->skipped++;
    return true;
}

bool reject_record(node_labelled_reader *reader) {
    clear(reader);
    return reject_row(reader);
}

void reader_finish(node_labelled_reader *reader) {
    pdx_texts *names = &reader->into->tree_names;
    if (reader->records == 1 && reader->last_was_numbered && names->ends.count > 0)
        names->bytes.size = names->ends.items[names->ends.count - 1] -= strlen(":1");
    pdx_free(reader->nodes.items);
    pdx_free(reader->arcs.items);
    pdx_texts_free(&reader->texts);
}
