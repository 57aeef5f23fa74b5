/* Writes and opens the names of the nodes, in the sections that their naming needs. */
#include "index/lcp/internal.h"

bool lcp_write_names(const pdx_node_names *names, pdx_writer *writer, pdx_error *error) {
    const pdx_kmers *kmers = &names->kmers;
    size_t steps = 2 * names->table.list.count;
    switch (names->naming) {
    case PDX_NAMED_AS_GIVEN:
        return pdx_writer_add_name_table(writer, "names", names->table, error);
    case PDX_NAMED_BY_PLACE:
        return pdx_writer_add_name_table(writer, "segments", names->table, error) &&
               pdx_writer_add_array(writer, "steps.firsts", names->firsts, steps + 1, error) &&
               pdx_writer_add_array(writer, "steps.places", names->first_places, steps, error);
    case PDX_NAMED_BY_KMER:
        return pdx_writer_add_array(writer, "kmers", kmers->text.data, kmers->text.size, error) &&
               pdx_writer_add_array(writer, "kmers.starts", kmers->starts, names->count, error) &&
               pdx_writer_add_array(writer, "kmers.slots", kmers->slots, kmers->slot_count, error);
    default:
        return true;
    }
}

static bool open_places(pdx_node_names *names, const pdx_store *store, pdx_error *error) {
    if (!pdx_store_get_name_table(store, "segments", &names->table, error))
        return false;
    size_t steps = 2 * names->table.list.count;
    return pdx_store_get_partition(store, "steps.firsts", &names->firsts, steps, names->count,
                                   error) &&
           pdx_store_get_sized(store, "steps.places", names->first_places, steps, error);
}

static bool open_kmers(pdx_node_names *names, const pdx_store *store, pdx_error *error) {
    pdx_kmers *kmers = &names->kmers;
    if (!pdx_store_get(store, "kmers", kmers->text.data, &kmers->text.size, error) ||
        !pdx_store_require(kmers->length > 0 && kmers->length <= kmers->text.size, "kmers",
                           error) ||
        !pdx_store_get_below(store, "kmers.starts", &kmers->starts, names->count,
                             kmers->text.size - kmers->length + 1, error) ||
        !pdx_store_get(store, "kmers.slots", kmers->slots, &kmers->slot_count, error))
        return false;
    const pdx_name_table table = {{.count = names->count}, kmers->slots, kmers->slot_count};
    return pdx_store_require(kmers->slot_count > 0 && pdx_name_table_is_sound(&table),
                             "kmers.slots", error);
}

bool lcp_open_names(pdx_lcp *index, const pdx_store *store, pdx_error *error) {
    pdx_node_names *names = &index->names;
    *names = (pdx_node_names){.naming = (pdx_naming)index->settings->naming,
                              .count = index->settings->nodes,
                              .kmers.length = index->settings->kmer_length};
    switch (names->naming) {
    case PDX_NAMED_AS_GIVEN:
        return pdx_store_get_name_table(store, "names", &names->table, error) &&
               pdx_store_require(names->table.list.count == names->count, "names", error);
    case PDX_NAMED_BY_PLACE:
        return open_places(names, store, error);
    case PDX_NAMED_BY_KMER:
        return open_kmers(names, store, error);
    default:
        return true;
    }
}
