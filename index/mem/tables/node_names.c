#include "index/mem/tables/node_names.h"

/* The names of so few nodes stay in the cache, and are copied faster than numbers are printed. */
enum { FEW_NODES = 1 << 14 };

/* Lists no run unless all names are ascending numbers. */
static bool find_runs(const pdx_names *names, pdx_u32s *starts, pdx_u64s *numbers,
                      pdx_error *error) {
    uint64_t last = 0;
    for (uint32_t node = 0; node < names->ends.count; node++) {
        uint64_t number;
        if (!pdx_parse_plain_number(pdx_names_at(names, node), &number) ||
            (node > 0 && number <= last)) {
            numbers->count = 0;
            return true;
        }
        if ((node == 0 || number != last + 1) &&
            !(pdx_push(starts, node, error) && pdx_push(numbers, number, error)))
            return false;
        last = number;
    }
    return pdx_push(starts, (uint32_t)names->ends.count, error);
}

bool mem_node_names_write(const pdx_names *names, pdx_writer *writer, pdx_error *error) {
    pdx_u32s starts = {0};
    pdx_u64s numbers = {0};
    bool ok = names->ends.count <= FEW_NODES || find_runs(names, &starts, &numbers, error);
    if (ok && numbers.count == 0)
        ok = pdx_writer_add_name_table(writer, "node.names", pdx_names_table(names), error);
    else if (ok)
        ok = pdx_writer_add_array(writer, "node.numbers", numbers.items, numbers.count, error) &&
             pdx_writer_add_array(writer, "node.numbers.starts", starts.items, starts.count, error);
    pdx_free(starts.items);
    pdx_free(numbers.items);
    return ok;
}

bool mem_node_names_open(mem_node_names *names, size_t count, const pdx_store *store,
                         pdx_error *error) {
    names->count = count;
    if (!pdx_store_has(store, "node.numbers"))
        return pdx_store_get_name_table(store, "node.names", &names->table, error) &&
               pdx_store_require(names->table.list.count == count, "node.names", error);
    return pdx_store_get(store, "node.numbers", names->run_numbers, &names->runs, error) &&
           pdx_store_require(names->runs > 0, "node.numbers", error) &&
           pdx_store_get_partition(store, "node.numbers.starts", &names->run_starts, names->runs,
                                   count, error);
}

uint32_t mem_node_named(const mem_node_names *names, pdx_span name) {
    if (names->runs == 0)
        return pdx_name_table_find(&names->table, name);
    uint64_t number;
    if (!pdx_parse_plain_number(name, &number))
        return PDX_NONE;
    size_t run = pdx_lower_bound_u64(names->run_numbers, 1, names->runs, number + 1) - 1;
    uint64_t offset = number - names->run_numbers[run];
    return offset < names->run_starts[run + 1] - names->run_starts[run]
               ? names->run_starts[run] + (uint32_t)offset
               : PDX_NONE;
}
