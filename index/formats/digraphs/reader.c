#include "index/formats/digraphs/reader.h"

bool graph_add_vertex(digraph_reader *reader, pdx_span name, uint32_t *id) {
    pdx_u32s *last_in = &reader->into->last_in;
    uint32_t graph = (uint32_t)reader->into->graphs.count - 1;
    if (!pdx_names_add(&reader->into->vertices, name, id, reader->error) ||
        (*id == last_in->count && !pdx_push(last_in, PDX_NONE, reader->error)))
        return false;
    if (last_in->items[*id] != graph) {
        reader->shared += last_in->items[*id] != PDX_NONE;
        reader->graph->vertices++;
        last_in->items[*id] = graph;
    }
    return *id < PDX_MAX_VERTICES ||
           pdx_fail(reader->error, PDX_TOO_LARGE, "%s: more than %u vertices",
                    reader->document->name, PDX_MAX_VERTICES);
}

bool graph_add_tail(digraph_reader *reader, const pdx_table *table, size_t column, uint32_t *id) {
    pdx_span name = pdx_table_field(table, column);
    if (name.size == 0)
        return graph_fail(reader, table->row, "column %zu, of the arc's tail, is empty",
                          column + 1);
    return graph_add_vertex(reader, name, id);
}

bool graph_add_arcs(digraph_reader *reader, const pdx_u64s *arcs, const uint32_t *ids) {
    bool ok = true;
    for (size_t i = 0; ok && i < arcs->count; i++)
        ok = graph_add_arc(reader, ids[pdx_arc_tail(arcs->items[i])],
                           ids[pdx_arc_head(arcs->items[i])]);
    return ok;
}

bool graph_next_line(pdx_span *rest, pdx_span *line) {
    *rest = pdx_span_between(pdx_skip_comments(rest->data), rest->data + rest->size);
    *line = pdx_span_trim(pdx_span_cut(rest, '\n'));
    return line->size > 0;
}

bool graph_keep_names(pdx_named_digraphs *into, pdx_term_names *names, pdx_error *error) {
    if (!pdx_push(&into->terms, *names, error))
        return false;
    *names = (pdx_term_names){0};
    return true;
}

bool graph_lists(pdx_span relations, pdx_span relation) {
    while (relations.size > 0)
        if (pdx_span_equal(pdx_span_cut(&relations, ','), relation))
            return true;
    return false;
}

static bool fail_relation(digraph_reader *reader, const char *holder, pdx_span relation) {
    pdx_buffer list = {0};
    for (size_t i = 0; i < reader->relations.ends.count && list.size < PDX_MESSAGE_SIZE; i++) {
        pdx_buffer_text(&list, i > 0 ? ", " : "");
        pdx_buffer_text(&list, PDX_SHOW(pdx_names_at(&reader->relations, i)));
    }
    pdx_span known = list.size > 0 ? pdx_buffer_view(&list) : pdx_span_of("none");
    pdx_error_set(reader->error, PDX_BAD_INPUT, "%s: no %s has the relation '%s'; they have %.*s",
                  reader->document->name, holder, PDX_SHOW(relation), (int)known.size, known.data);
    pdx_buffer_free(&list);
    return false;
}

bool graph_check_relations(digraph_reader *reader, const char *holder) {
    for (pdx_span rest = reader->options->relations; rest.size > 0;) {
        pdx_span relation = pdx_span_cut(&rest, ',');
        if (!pdx_names_find(&reader->relations, relation, &(uint32_t){0}))
            return fail_relation(reader, holder, relation);
    }
    return true;
}
