#include "index/mem/search/extension_memo.h"

#include <xxhash.h>

enum { MIN_SLOTS = 256 };

static mem_memo_entry *slot_of(const mem_memo *memo, const mem_state *state) {
    for (size_t at = XXH3_64bits(state, sizeof *state);; at++) {
        mem_memo_entry *slot = &memo->slots[at & (memo->slot_count - 1)];
        if (slot->state.y == 0 || memcmp(&slot->state, state, sizeof *state) == 0)
            return slot;
    }
}

const mem_memo_entry *mem_memo_find(const mem_memo *memo, const mem_state *state) {
    const mem_memo_entry *slot = memo->count > 0 ? slot_of(memo, state) : NULL;
    return slot && slot->state.y > 0 ? slot : NULL;
}

static bool rehash(mem_memo *memo, size_t passed, pdx_error *error) {
    mem_memo fresh = {.slot_count = MIN_SLOTS};
    for (size_t i = 0; i < memo->slot_count; i++)
        fresh.count += memo->slots[i].state.y > passed;
    while (fresh.slot_count < 3 * fresh.count)
        fresh.slot_count *= 2;
    fresh.slots = pdx_allocate_zeroed(fresh.slot_count, sizeof *fresh.slots, error);
    if (!fresh.slots)
        return false;
    for (size_t i = 0; i < memo->slot_count; i++)
        if (memo->slots[i].state.y > passed)
            *slot_of(&fresh, &memo->slots[i].state) = memo->slots[i];
    pdx_free(memo->slots);
    *memo = fresh;
    return true;
}

bool mem_memo_add(mem_memo *memo, const mem_memo_entry *entry, size_t passed, pdx_error *error) {
    if (3 * memo->count >= 2 * memo->slot_count && !rehash(memo, passed, error))
        return false;
    mem_memo_entry *slot = slot_of(memo, &entry->state);
    memo->count += slot->state.y == 0;
    *slot = *entry;
    return true;
}

void mem_memo_free(mem_memo *memo) {
    pdx_free(memo->slots);
    *memo = (mem_memo){0};
}
