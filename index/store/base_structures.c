/* Writes and opens the structures of index/base that take several sections. */
#include <stdio.h>

#include "index/store/store.h"
#include "index/store/writer.h"

typedef struct section_name {
    char text[64];
} section_name;

static section_name dotted(const char *name, const char *part) {
    section_name whole;
    snprintf(whole.text, sizeof whole.text, "%s.%s", name, part);
    return whole;
}

bool pdx_writer_add_names(pdx_writer *writer, const char *name, pdx_name_list list,
                          pdx_error *error) {
    size_t size = list.count > 0 ? list.ends[list.count - 1] : 0;
    return pdx_writer_add_array(writer, name, list.bytes, size, error) &&
           pdx_writer_add_array(writer, dotted(name, "ends").text, list.ends, list.count, error);
}

bool pdx_store_get_names(const pdx_store *store, const char *name, pdx_name_list *list,
                         pdx_error *error) {
    section_name ends = dotted(name, "ends");
    size_t size = 0;
    if (!pdx_store_get(store, name, list->bytes, &size, error) ||
        !pdx_store_get(store, ends.text, list->ends, &list->count, error))
        return false;
    uint64_t end = 0;
    bool descends = false;
    for (size_t i = 0; i < list->count; end = list->ends[i++])
        descends |= list->ends[i] < end;
    return pdx_store_require(!descends && end == size, ends.text, error);
}

bool pdx_writer_add_name_table(pdx_writer *writer, const char *name, pdx_name_table table,
                               pdx_error *error) {
    return pdx_writer_add_names(writer, name, table.list, error) &&
           pdx_writer_add_array(writer, dotted(name, "slots").text, table.slots, table.slot_count,
                                error);
}

bool pdx_store_get_name_table(const pdx_store *store, const char *name, pdx_name_table *table,
                              pdx_error *error) {
    section_name slots = dotted(name, "slots");
    return pdx_store_get_names(store, name, &table->list, error) &&
           pdx_store_get(store, slots.text, table->slots, &table->slot_count, error) &&
           pdx_store_require(pdx_name_table_is_sound(table), slots.text, error);
}

bool pdx_writer_add_digraph(pdx_writer *writer, const char *name, const pdx_digraph *graph,
                            pdx_error *error) {
    return pdx_writer_add_array(writer, name, graph->heads, pdx_digraph_arcs(graph), error) &&
           pdx_writer_add_array(writer, dotted(name, "starts").text, graph->starts,
                                graph->count + 1, error);
}

bool pdx_store_get_digraph(const pdx_store *store, const char *name, size_t count,
                           pdx_digraph *graph, pdx_error *error) {
    size_t arcs = 0;
    graph->count = count;
    return pdx_store_get(store, name, graph->heads, &arcs, error) &&
           pdx_store_require_between(store, name, graph->heads, arcs, 0, count, error) &&
           pdx_store_get_partition(store, dotted(name, "starts").text, &graph->starts, count, arcs,
                                   error);
}

bool pdx_writer_add_minima(pdx_writer *writer, const char *name, const uint32_t *values,
                           size_t count, pdx_error *error) {
    size_t entries = pdx_range_min_entries(count);
    uint32_t *table = pdx_allocate(entries, sizeof *table, error);
    if (table)
        pdx_range_min_fill(table, values, count);
    bool ok = table && pdx_writer_add_array(writer, name, values, count, error) &&
              pdx_writer_add_array(writer, dotted(name, "minima").text, table, entries, error);
    pdx_free(table);
    return ok;
}

bool pdx_store_get_minima(const pdx_store *store, const char *name, size_t count,
                          pdx_range_min *minima, pdx_error *error) {
    minima->count = count;
    return pdx_store_get_sized(store, name, minima->values, count, error) &&
           pdx_store_get_sized(store, dotted(name, "minima").text, minima->table,
                               pdx_range_min_entries(count), error);
}

bool pdx_writer_add_lce(pdx_writer *writer, const char *name, const pdx_lce *lce,
                        pdx_error *error) {
    const pdx_range_min *lcp = &lce->lcp;
    return pdx_writer_add_array(writer, dotted(name, "ranks").text, lce->ranks, lcp->count,
                                error) &&
           pdx_writer_add_array(writer, dotted(name, "lcp").text, lcp->values, lcp->count, error) &&
           pdx_writer_add_array(writer, dotted(name, "minima").text, lcp->table,
                                pdx_range_min_entries(lcp->count), error);
}

bool pdx_store_get_lce(const pdx_store *store, const char *name, size_t size, pdx_lce *lce,
                       pdx_error *error) {
    section_name ranks = dotted(name, "ranks");
    size_t samples = lce->lcp.count = pdx_lce_samples(size);
    return pdx_store_get_sized(store, ranks.text, lce->ranks, samples, error) &&
           pdx_store_get_sized(store, dotted(name, "lcp").text, lce->lcp.values, samples, error) &&
           pdx_store_get_sized(store, dotted(name, "minima").text, lce->lcp.table,
                               pdx_range_min_entries(samples), error) &&
           pdx_store_require(pdx_lce_is_sound(lce), ranks.text, error);
}
