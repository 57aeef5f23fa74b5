#include "index/mem/tables/seed_list.h"

#include "index/base/bit_vector.h"
#include "index/base/radix_sort.h"
#include "index/base/sort.h"

/* Sparse enough that few queries pass by chance, no longer than the seeds, and at most 2 MiB. */
static size_t filter_bits_for(const uint64_t *keys, size_t count) {
    size_t longest = count > 0 ? keys[count - 1] >> MEM_LISTED_BITS : 0;
    return pdx_max(pdx_min(pdx_min(pdx_bits_for(count) + 10, longest), 24), 1);
}

static size_t filter_words(size_t bits) {
    return ((size_t)1 << bits) / 64 + 1;
}

static void fill_filter(uint64_t *filter, size_t bits, const uint64_t *keys, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t unknown = bits - pdx_min(bits, keys[i] >> MEM_LISTED_BITS);
        size_t first = keys[i] << 8 >> (64 - bits);
        for (size_t rest = 0; (i == 0 || keys[i] != keys[i - 1]) && rest >> unknown == 0; rest++)
            pdx_bits_set(filter, first + rest);
    }
}

bool mem_seed_list_write(uint64_t *keys, uint32_t *places, size_t count, uint64_t fanout,
                         pdx_writer *writer, pdx_error *error) {
    if (count > 0 && !pdx_sort_pairs(keys, places, count, error))
        return false;
    size_t bits = filter_bits_for(keys, count);
    uint64_t *filter = pdx_allocate_zeroed(filter_words(bits), sizeof *filter, error);
    bool ok = filter != NULL;
    if (ok)
        fill_filter(filter, bits, keys, count);
    ok = ok && pdx_writer_add_array(writer, "list.fanout", &fanout, 1, error) &&
         pdx_writer_add_array(writer, "list.keys", keys, count, error) &&
         pdx_writer_add_array(writer, "list.places", places, count, error) &&
         pdx_writer_add_array(writer, "list.filter", filter, filter_words(bits), error);
    pdx_free(filter);
    return ok;
}

bool mem_seed_list_open(mem_seed_list *list, size_t text_size, const pdx_store *store,
                        pdx_error *error) {
    if (!pdx_store_get(store, "list.keys", list->keys, &list->count, error))
        return false;
    for (size_t i = 0; i < list->count; i++)
        list->lengths |= UINT64_C(1) << (list->keys[i] >> MEM_LISTED_BITS) % 64;
    list->filter_bits = filter_bits_for(list->keys, list->count);
    return pdx_store_require(list->count <= UINT32_MAX, "list.keys", error) &&
           pdx_store_get_sized(store, "list.fanout", list->fanout, 1, error) &&
           pdx_store_get_sized(store, "list.places", list->places, list->count, error) &&
           pdx_store_get_sized(store, "list.filter", list->filter, filter_words(list->filter_bits),
                               error) &&
           pdx_store_require_between(store, "list.places", list->places, list->count, MEM_PAD,
                                     text_size - MEM_PAD, error);
}

mem_range mem_seed_list_find(const mem_seed_list *list, uint64_t letters, size_t known,
                             size_t length) {
    size_t common = pdx_min(known, length);
    uint64_t low = mem_listed_key(letters & ~(UINT64_MAX >> common), length);
    uint64_t high = low + (UINT64_MAX >> 8 >> common) + 1;
    size_t begin = pdx_lower_bound_u64(list->keys, 0, list->count, low);
    bool is_empty = begin == list->count || list->keys[begin] >= high;
    size_t end = is_empty ? begin : pdx_lower_bound_u64(list->keys, begin, list->count, high);
    return (mem_range){(uint32_t)begin, (uint32_t)end};
}
