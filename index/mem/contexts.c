#include "index/mem/contexts.h"

#include "index/base/bits.h"

void mem_contexts_free(mem_contexts *contexts) {
    pdx_free(contexts->entries);
    pdx_free(contexts->table.starts);
    pdx_free(contexts->runs);
}

bool mem_contexts_save(const mem_contexts *contexts, pdx_writer *writer, pdx_error *error) {
    const uint32_t settings[] = {contexts->open_lengths, contexts->fanout};
    return pdx_writer_add_array(writer, "contexts", contexts->entries, contexts->count, error) &&
           mem_prefix_table_save(&contexts->table, writer, "context.table", error) &&
           pdx_writer_add_array(writer, "context.runs", contexts->runs,
                                pdx_bits_words(contexts->count), error) &&
           pdx_writer_add_array(writer, "context.settings", settings, PDX_COUNT(settings), error);
}

static bool entries_are_sound(const mem_contexts *contexts, const mem_graph *graph) {
    for (size_t i = 0; i < contexts->count; i++)
        if (contexts->entries[i].at < MEM_PAD ||
            contexts->entries[i].at >= graph->text_size - MEM_PAD)
            return false;
    return true;
}

bool mem_contexts_open(mem_contexts *contexts, const mem_graph *graph, const pdx_store *store,
                       pdx_error *error) {
    const uint32_t *settings;
    if (!pdx_store_get_sized(store, "context.settings", settings, 2, error))
        return false;
    contexts->open_lengths = settings[0];
    contexts->fanout = settings[1];
    return pdx_store_get(store, "contexts", contexts->entries, &contexts->count, error) &&
           pdx_store_require(entries_are_sound(contexts, graph), "contexts", error) &&
           mem_prefix_table_open(&contexts->table, store, "context.table", contexts->count,
                                 error) &&
           pdx_store_get_sized(store, "context.runs", contexts->runs,
                               pdx_bits_words(contexts->count), error);
}

/* The first context of the range whose key is above `key`. */
static uint32_t first_above(const mem_contexts *contexts, mem_range range, uint64_t key) {
    while (range.begin < range.end) {
        uint32_t middle = range.begin + (range.end - range.begin) / 2;
        if (contexts->entries[middle].key > key)
            range.end = middle;
        else
            range.begin = middle + 1;
    }
    return range.begin;
}

/* The contexts whose keys differ from `key` only in `free_bits`. */
static mem_range narrow(const mem_contexts *contexts, mem_range range, uint64_t key,
                        uint64_t free_bits) {
    if (key > 0)
        range.begin = first_above(contexts, range, key - 1);
    range.end = first_above(contexts, range, key | free_bits);
    return range;
}

mem_range mem_contexts_find(const mem_contexts *contexts, uint64_t word, size_t length) {
    return narrow(contexts, mem_prefix_range(&contexts->table, word, length),
                  mem_word_prefix(word, length), UINT64_MAX >> (2 * length));
}

mem_range mem_contexts_find_open(const mem_contexts *contexts, uint64_t word, size_t length) {
    const uint64_t shared_and_inside = 0x3ff;
    uint64_t key = mem_context_key(word, length, true);
    return narrow(contexts, mem_prefix_range(&contexts->table, key, MEM_CONTEXT), key,
                  shared_and_inside);
}
