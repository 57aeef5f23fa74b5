#include "index/base/names.h"

/* Names are short, so a call into the library would cost as much as the hashing. */
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "index/base/sort.h"

bool pdx_texts_add(pdx_texts *texts, pdx_span text, pdx_error *error) {
    pdx_buffer_span(&texts->bytes, text);
    return pdx_buffer_ok(&texts->bytes, error) && pdx_push(&texts->ends, texts->bytes.size, error);
}

void pdx_texts_free(pdx_texts *texts) {
    pdx_buffer_free(&texts->bytes);
    pdx_free(texts->ends.items);
    *texts = (pdx_texts){0};
}

/* The slot that holds the name, or the empty one where it belongs. */
static inline size_t place_from(const pdx_name_table *table, pdx_span name, size_t hash) {
    for (size_t at = hash;; at++) {
        at &= table->slot_count - 1;
        uint32_t slot = table->slots[at];
        if (slot == 0 || pdx_span_equal(pdx_name_at(&table->list, slot - 1), name))
            return at;
    }
}

static size_t place_of(const pdx_name_table *table, pdx_span name) {
    return place_from(table, name, XXH3_64bits(name.data, name.size));
}

void pdx_name_table_find_all(const pdx_name_table *table, const pdx_span *names, size_t count,
                             uint32_t *ids) {
    if (table->slot_count == 0 || table->list.count == 0) {
        for (size_t i = 0; i < count; i++)
            ids[i] = PDX_NONE;
        return;
    }
    size_t places[PDX_NAME_GROUP];
    for (size_t i = 0; i < count; i++) {
        places[i] = XXH3_64bits(names[i].data, names[i].size) & (table->slot_count - 1);
        __builtin_prefetch(table->slots + places[i]);
    }
    for (size_t i = 0; i < count; i++) {
        ids[i] = (uint32_t)pdx_max(table->slots[places[i]], 1) - 1;
        __builtin_prefetch(table->list.ends + ids[i]);
    }
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(pdx_name_at(&table->list, ids[i]).data);
    for (size_t i = 0; i < count; i++)
        ids[i] = table->slots[place_from(table, names[i], places[i])] - 1;
}

uint32_t pdx_name_table_find(const pdx_name_table *table, pdx_span name) {
    return table->slot_count > 0 ? table->slots[place_of(table, name)] - 1 : PDX_NONE;
}

bool pdx_name_table_is_sound(const pdx_name_table *table) {
    bool has_room = table->slot_count == 0;
    for (size_t i = 0; i < table->slot_count && !has_room; i++)
        has_room = table->slots[i] == 0;
    return has_room && (table->slot_count & (table->slot_count - 1)) == 0 &&
           pdx_all_below(table->slots, table->slot_count, table->list.count + 1);
}

static uint32_t *slot_of(const pdx_names *names, pdx_span name) {
    pdx_name_table table = pdx_names_table(names);
    return &names->slots[place_of(&table, name)];
}

static bool rehash(pdx_names *names, pdx_error *error) {
    size_t slot_count = pdx_max(64, 2 * names->slot_count);
    uint32_t *slots = pdx_allocate_zeroed(slot_count, sizeof *slots, error);
    if (!slots)
        return false;
    pdx_free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    pdx_name_list list = pdx_names_list(names);
    for (size_t id = 0; id < list.count; id++)
        *slot_of(names, pdx_name_at(&list, id)) = (uint32_t)id + 1;
    return true;
}

bool pdx_names_find(const pdx_names *names, pdx_span name, uint32_t *id) {
    pdx_name_table table = pdx_names_table(names);
    *id = pdx_name_table_find(&table, name);
    return *id != PDX_NONE;
}

bool pdx_names_add(pdx_names *names, pdx_span name, uint32_t *id, pdx_error *error) {
    if (2 * names->ends.count >= names->slot_count && !rehash(names, error))
        return false;
    uint32_t *slot = slot_of(names, name);
    if (*slot == 0) {
        if (names->ends.count == UINT32_MAX - 1)
            return pdx_fail(error, PDX_TOO_LARGE, "more than %u names", UINT32_MAX - 1);
        pdx_buffer_span(&names->bytes, name);
        if (!pdx_buffer_ok(&names->bytes, error) ||
            !pdx_push(&names->ends, names->bytes.size, error))
            return false;
        *slot = (uint32_t)names->ends.count;
    }
    *id = *slot - 1;
    return true;
}

void pdx_names_clear(pdx_names *names) {
    names->bytes.size = names->ends.count = 0;
    if (names->slots)
        memset(names->slots, 0, names->slot_count * sizeof *names->slots);
}

void pdx_names_free(pdx_names *names) {
    pdx_buffer_free(&names->bytes);
    pdx_free(names->ends.items);
    pdx_free(names->slots);
    *names = (pdx_names){0};
}

bool pdx_check_name(pdx_span name, pdx_error *error) {
    if (name.size == 0)
        return pdx_fail(error, PDX_BAD_INPUT, "the name is empty");
    return pdx_is_printable(name) ||
           pdx_fail(error, PDX_BAD_INPUT,
                    "the name '%s' holds a control character or is not UTF-8; rename it, or save "
                    "the file as UTF-8",
                    PDX_SHOW(name));
}
