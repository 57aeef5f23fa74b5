#include "index/mem/tables/seed_table.h"

static size_t seed_bytes(const mem_seed_table *table) {
    return ((size_t)table->offsets[table->settings.buckets] + MEM_SEED_SLACK) * MEM_SEED_BYTES;
}

bool mem_seed_table_save(const mem_seed_table *table, pdx_writer *writer, pdx_error *error) {
    size_t keys = table->key_count;
    return pdx_writer_add_array(writer, "seed.settings", &table->settings, 1, error) &&
           pdx_writer_add_array(writer, "seed.offsets", table->offsets,
                                (size_t)table->settings.buckets + 1, error) &&
           pdx_writer_add_array(writer, "seeds", table->seeds, seed_bytes(table), error) &&
           pdx_writer_add_array(writer, "seed.keys", table->keys, keys + MEM_SEED_SLACK, error) &&
           pdx_writer_add_array(writer, "seed.key_places", table->key_places, keys, error);
}

static bool settings_are_sound(const mem_seed_settings *settings) {
    return settings->length - 1 < MEM_MAX_SEED_LENGTH && settings->stride - 1 < MEM_MAX_STRIDE &&
           settings->buckets - 1 < MEM_HEAVY;
}

/* Places and heavy buckets are checked where they are used, which keeps the load quick. */
static bool offsets_are_sound(const void *context, size_t begin, size_t end) {
    const uint32_t *offsets = context;
    unsigned wrong = 0;
    for (size_t i = begin; i < end; i++) {
        uint32_t size = (offsets[i + 1] & ~MEM_HEAVY) - (offsets[i] & ~MEM_HEAVY);
        wrong |= (size > MEM_MAX_LIGHT) | (offsets[i] >= MEM_HEAVY && size != MEM_HEAVY_SEEDS);
    }
    return !wrong;
}

bool mem_seed_table_open(mem_seed_table *table, const pdx_store *store, pdx_error *error) {
    const mem_seed_settings *settings;
    if (!pdx_store_get_sized(store, "seed.settings", settings, 1, error) ||
        !pdx_store_require(settings_are_sound(settings), "seed.settings", error))
        return false;
    table->settings = *settings;
    size_t buckets = settings->buckets;
    return pdx_store_get_sized(store, "seed.offsets", table->offsets, buckets + 1, error) &&
           pdx_store_require_all(store, "seed.offsets", offsets_are_sound, table->offsets, buckets,
                                 error) &&
           pdx_store_get_sized(store, "seeds", table->seeds, seed_bytes(table), error) &&
           pdx_store_get(store, "seed.key_places", table->key_places, &table->key_count, error) &&
           pdx_store_get_sized(store, "seed.keys", table->keys, table->key_count + MEM_SEED_SLACK,
                               error);
}
