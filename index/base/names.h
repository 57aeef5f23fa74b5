/* Names numbered from 0: a list to read, and a table that builds one and finds names in it. */
#ifndef PDX_BASE_NAMES_H
#define PDX_BASE_NAMES_H

#include "index/base/buffer.h"
#include "index/base/memory.h"

/* Name i is the bytes from ends[i - 1], or 0, to ends[i]. The list owns nothing. */
typedef struct pdx_name_list {
    const char *bytes;
    const uint64_t *ends;
    size_t count;
} pdx_name_list;

static inline pdx_span pdx_name_at(const pdx_name_list *list, size_t id) {
    size_t start = id > 0 ? list->ends[id - 1] : 0;
    return (pdx_span){list->bytes + start, list->ends[id] - start};
}

/* Builds a list, in which texts may repeat. All zeros is an empty one. */
typedef struct pdx_texts {
    pdx_buffer bytes;
    pdx_u64s ends;
} pdx_texts;

/* Valid until the next text is added. */
static inline pdx_name_list pdx_texts_list(const pdx_texts *texts) {
    return (pdx_name_list){pdx_buffer_view(&texts->bytes).data, texts->ends.items,
                           texts->ends.count};
}

static inline pdx_span pdx_texts_at(const pdx_texts *texts, size_t id) {
    pdx_name_list list = pdx_texts_list(texts);
    return pdx_name_at(&list, id);
}

bool pdx_texts_add(pdx_texts *texts, pdx_span text, pdx_error *error);
void pdx_texts_free(pdx_texts *texts);

/* Distinct names and their hash table. It owns nothing. */
typedef struct pdx_name_table {
    pdx_name_list list;
    const uint32_t *slots; /* as in pdx_names */
    size_t slot_count;
} pdx_name_table;

/* The name's id, or PDX_NONE. */
uint32_t pdx_name_table_find(const pdx_name_table *table, pdx_span name);

enum { PDX_NAME_GROUP = 64 };

/* The same for up to PDX_NAME_GROUP names, whose cache misses then overlap. */
void pdx_name_table_find_all(const pdx_name_table *table, const pdx_span *names, size_t count,
                             uint32_t *ids);

/* Whether every search of the table ends, and stays inside the list. */
bool pdx_name_table_is_sound(const pdx_name_table *table);

/* All zeros is an empty table. */
typedef struct pdx_names {
    pdx_buffer bytes;
    pdx_u64s ends;
    uint32_t *slots; /* open addressing: id + 1, or 0 */
    size_t slot_count;
} pdx_names;

/* Valid until the next name is added. */
static inline pdx_name_list pdx_names_list(const pdx_names *names) {
    return (pdx_name_list){pdx_buffer_view(&names->bytes).data, names->ends.items,
                           names->ends.count};
}

static inline pdx_name_table pdx_names_table(const pdx_names *names) {
    return (pdx_name_table){pdx_names_list(names), names->slots, names->slot_count};
}

static inline pdx_span pdx_names_at(const pdx_names *names, size_t id) {
    pdx_name_list list = pdx_names_list(names);
    return pdx_name_at(&list, id);
}

bool pdx_names_find(const pdx_names *names, pdx_span name, uint32_t *id);

/* Gives the name's id, adding the name if it is new. */
bool pdx_names_add(pdx_names *names, pdx_span name, uint32_t *id, pdx_error *error);

/* Forgets the names and keeps the memory. */
void pdx_names_clear(pdx_names *names);

void pdx_names_free(pdx_names *names);

/* Names go into replies, which hold UTF-8 only. PDX_BAD_INPUT for one that cannot. */
bool pdx_check_name(pdx_span name, pdx_error *error);

#endif
