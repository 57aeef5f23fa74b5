#include "index/mem/search/start_cache.h"

#include <string.h>

enum { MOST_OF_A_KEY = 1024, MOST_PLACES = 16 * MOST_OF_A_KEY };

uint64_t mem_start_cache_key(const mem_query *query, mem_range stretch, size_t x,
                             size_t min_length) {
    uint64_t letters =
        mem_word_prefix(mem_packed_from(query->strands[0], MEM_PAD - 1 + x), min_length + 1);
    /* The low bits are never both zero, and say whether the letter before counts. */
    return x == stretch.begin ? letters >> 2 << 2 | 1 : letters << 2 | 2;
}

static mem_cached_starts *slot_of(mem_start_cache *cache, uint64_t key) {
    return &cache->slots[key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - MEM_START_CACHE_BITS)];
}

const mem_cached_starts *mem_start_cache_find(mem_start_cache *cache, uint64_t key) {
    const mem_cached_starts *slot = slot_of(cache, key);
    return slot->key == key ? slot : NULL;
}

bool mem_start_cache_keep(mem_start_cache *cache, uint64_t key, const mem_starts *starts,
                          size_t first, pdx_error *error) {
    const size_t count = starts->count - first;
    if (count > MOST_OF_A_KEY)
        return true;
    if (cache->places.count + count > MOST_PLACES) {
        memset(cache->slots, 0, sizeof cache->slots);
        cache->places.count = 0;
    }
    const mem_cached_starts kept = {key, (uint32_t)cache->places.count, (uint16_t)count, false};
    for (size_t i = first; i < starts->count; i++)
        if (!pdx_push(&cache->places, starts->items[i].place, error))
            return false;
    *slot_of(cache, key) = kept;
    return true;
}

void mem_start_cache_keep_crowded(mem_start_cache *cache, uint64_t key) {
    *slot_of(cache, key) = (mem_cached_starts){.key = key, .is_crowded = true};
}
