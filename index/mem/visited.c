#include "index/mem/visited.h"

#include <string.h>

#include "index/base/memory.h"

enum { MIN_SLOTS = 64 };

static uint64_t *slot_of(const mem_visited *set, uint64_t key) {
    for (size_t at = key * UINT64_C(0x9e3779b97f4a7c15) >> 32;; at++) {
        uint64_t *slot = &set->slots[at & (set->slot_count - 1)];
        if (*slot == 0 || *slot == key)
            return slot;
    }
}

static bool rehash(mem_visited *set, size_t passed, pdx_error *error) {
    mem_visited fresh = {.slot_count = MIN_SLOTS};
    for (size_t i = 0; i < set->slot_count; i++)
        fresh.count += set->slots[i] >> 32 > passed;
    while (fresh.slot_count < 4 * fresh.count)
        fresh.slot_count *= 2;
    fresh.slots = pdx_allocate_zeroed(fresh.slot_count, sizeof *fresh.slots, error);
    if (!fresh.slots)
        return false;
    for (size_t i = 0; i < set->slot_count; i++)
        if (set->slots[i] >> 32 > passed)
            *slot_of(&fresh, set->slots[i]) = set->slots[i];
    pdx_free(set->slots);
    *set = fresh;
    return true;
}

bool mem_visited_add(mem_visited *set, size_t y, uint32_t step, size_t passed, bool *is_new,
                     pdx_error *error) {
    if (2 * set->count >= set->slot_count && !rehash(set, passed, error))
        return false;
    uint64_t key = (uint64_t)y << 32 | step;
    uint64_t *slot = slot_of(set, key);
    *is_new = *slot == 0;
    *slot = key;
    set->count += *is_new;
    return true;
}

void mem_visited_clear(mem_visited *set) {
    if (set->slot_count > MIN_SLOTS)
        mem_visited_free(set);
    else if (set->count > 0)
        memset(set->slots, 0, set->slot_count * sizeof *set->slots);
    set->count = 0;
}

void mem_visited_free(mem_visited *set) {
    pdx_free(set->slots);
    *set = (mem_visited){0};
}
