#include "index/mem/tables/prefix_table.h"

size_t mem_prefix_letters_for(size_t entries) {
    size_t letters = 1;
    while (letters < MEM_MAX_PREFIX && mem_prefix_buckets(letters + 1) <= entries)
        letters++;
    return letters;
}

uint32_t *mem_prefix_table_allocate(mem_prefix_table *table, size_t letters, pdx_error *error) {
    uint32_t *counts = pdx_allocate_zeroed(mem_prefix_buckets(letters) + 1, sizeof *counts, error);
    *table = (mem_prefix_table){counts, letters};
    return counts;
}

bool mem_prefix_table_save(const mem_prefix_table *table, pdx_writer *writer, const char *name,
                           pdx_error *error) {
    return pdx_writer_add_array(writer, name, table->starts, mem_prefix_buckets(table->letters) + 1,
                                error);
}

bool mem_prefix_table_open(mem_prefix_table *table, const pdx_store *store, const char *name,
                           size_t entries, pdx_error *error) {
    size_t count = 0;
    if (!pdx_store_get(store, name, table->starts, &count, error))
        return false;
    table->letters = mem_prefix_letters_for(count);
    return pdx_store_get_partition(store, name, &table->starts, mem_prefix_buckets(table->letters),
                                   entries, error);
}
