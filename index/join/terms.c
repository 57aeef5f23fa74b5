/* Finds vertices by what else they are called, and says what an ontology says of them. */
#include "index/base/sort.h"
#include "index/join/internal.h"

static bool open_aliases(pdx_join *index, const pdx_store *store, pdx_error *error) {
    join_terms *terms = &index->terms;
    size_t count = 0;
    return pdx_store_get_name_table(store, "aliases", &terms->aliases, error) &&
           pdx_store_get(store, "alias.vertices", terms->vertices, &count, error) &&
           pdx_store_require(pdx_all_below(terms->vertices, count, join_vertex_count(index)),
                             "alias.vertices", error) &&
           pdx_store_get_partition(store, "alias.starts", &terms->starts, terms->aliases.list.count,
                                   count, error) &&
           pdx_store_get_below(store, "vertex.labels", &terms->labels, join_vertex_count(index),
                               terms->aliases.list.count + 1, error);
}

bool join_open_terms(pdx_join *index, const pdx_store *store, pdx_error *error) {
    join_terms *terms = &index->terms;
    return (!pdx_store_has(store, "aliases") || open_aliases(index, store, error)) &&
           (!pdx_store_has(store, "obsolete") ||
            (pdx_store_get(store, "obsolete", terms->obsolete.items, &terms->obsolete.count,
                           error) &&
             pdx_store_get_names(store, "replacements", &terms->replacements, error) &&
             pdx_store_require(terms->replacements.count == 2 * terms->obsolete.count,
                               "replacements", error)));
}

pdx_run pdx_join_vertices_called(const pdx_join *index, pdx_span name, uint32_t *room) {
    const join_terms *terms = &index->terms;
    if ((*room = pdx_name_table_find(&index->vertices, name)) != PDX_NONE)
        return (pdx_run){room, 1};
    const uint32_t alias = pdx_name_table_find(&terms->aliases, name);
    return alias == PDX_NONE ? (pdx_run){room, 0}
                             : (pdx_run){terms->vertices + terms->starts[alias],
                                         terms->starts[alias + 1] - terms->starts[alias]};
}

pdx_span pdx_join_label(const pdx_join *index, uint32_t vertex) {
    const uint32_t *labels = index->terms.labels;
    return labels && labels[vertex] > 0
               ? pdx_name_at(&index->terms.aliases.list, labels[vertex] - 1)
               : pdx_name_at(&index->vertices.list, vertex);
}

pdx_join_standing pdx_join_standing_of(const pdx_join *index, uint32_t vertex) {
    const join_terms *terms = &index->terms;
    const size_t at = pdx_lower_bound(terms->obsolete.items, 0, terms->obsolete.count, vertex);
    if (at == terms->obsolete.count || terms->obsolete.items[at] != vertex)
        return (pdx_join_standing){false, pdx_span_of(""), pdx_span_of("")};
    return (pdx_join_standing){true, pdx_name_at(&terms->replacements, 2 * at),
                               pdx_name_at(&terms->replacements, 2 * at + 1)};
}
