#include "tests/fuzz/common/reshape.h"

#include <stdlib.h>

#include "protocol/methods.h"
#include "tests/fuzz/common/fuzz.h"

typedef struct shaper {
    msgpack_zone *zone;
    unsigned seed;
} shaper;

static size_t draw(shaper *self, size_t bound) {
    return (size_t)rand_r(&self->seed) % bound;
}

static void *copy_of(const shaper *self, const void *bytes, size_t size, size_t room) {
    void *copy = msgpack_zone_malloc(self->zone, room);
    fuzz_require(copy, "memory");
    return size > 0 ? memcpy(copy, bytes, size) : copy;
}

static msgpack_object text_of(const char *text) {
    return (msgpack_object){MSGPACK_OBJECT_STR, {.str = {(uint32_t)strlen(text), text}}};
}

/* A small one, or one around a power of 2. */
static msgpack_object any_number(shaper *self) {
    uint64_t value = draw(self, 2) ? draw(self, 128) : UINT64_C(2) << draw(self, 64);
    return (msgpack_object){MSGPACK_OBJECT_POSITIVE_INTEGER, {.u64 = value - draw(self, 2)}};
}

static msgpack_object any_value(shaper *self) {
    const msgpack_object values[] = {{MSGPACK_OBJECT_NIL, {0}},
                                     {MSGPACK_OBJECT_BOOLEAN, {.boolean = true}},
                                     {MSGPACK_OBJECT_NEGATIVE_INTEGER, {.i64 = -1}},
                                     {MSGPACK_OBJECT_ARRAY, {.array = {0, NULL}}},
                                     text_of("A"),
                                     any_number(self)};
    return values[draw(self, PDX_COUNT(values))];
}

/* Drops an item, or repeats one. */
static void change_list(shaper *self, msgpack_object_array *list) {
    size_t size = list->size * sizeof *list->ptr;
    list->ptr = copy_of(self, list->ptr, size, size + sizeof *list->ptr);
    msgpack_object *item = &list->ptr[draw(self, pdx_max(list->size, 1))];
    if (list->size == 0)
        list->ptr[list->size++] = any_value(self);
    else if (draw(self, 2))
        list->ptr[list->size++] = *item;
    else
        *item = list->ptr[--list->size];
}

static void change_text(const shaper *self, msgpack_object_str *text) {
    size_t room = 2 * (size_t)text->size + 8;
    uint8_t *bytes = copy_of(self, text->ptr, text->size, room);
    *text =
        (msgpack_object_str){(uint32_t)LLVMFuzzerMutate(bytes, text->size, room), (char *)bytes};
}

static void add_option(shaper *self, const pdx_option *option, msgpack_object_array *params) {
    size_t size = params->size * sizeof *params->ptr;
    params->ptr = copy_of(self, params->ptr, size, size + sizeof *params->ptr);
    if (params->size == 0 || params->ptr[params->size - 1].type != MSGPACK_OBJECT_MAP)
        params->ptr[params->size++] = (msgpack_object){MSGPACK_OBJECT_MAP, {.map = {0, NULL}}};
    msgpack_object value = option->type == PDX_OPTION_INTEGER ? any_number(self) : any_value(self);
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        value = draw(self, i + 1) == 0 ? text_of(option->choices[i]) : value;
    msgpack_object_map *map = &params->ptr[params->size - 1].via.map;
    size = map->size * sizeof *map->ptr;
    map->ptr = copy_of(self, map->ptr, size, size + sizeof *map->ptr);
    map->ptr[map->size++] = (msgpack_object_kv){text_of(option->name), value};
}

static msgpack_object *any_part(shaper *self, msgpack_object *part) {
    while (draw(self, 6) > 0) {
        if (part->type == MSGPACK_OBJECT_ARRAY && part->via.array.size > 0)
            part = &part->via.array.ptr[draw(self, part->via.array.size)];
        else if (part->type == MSGPACK_OBJECT_MAP && part->via.map.size > 0)
            part = &part->via.map.ptr[draw(self, part->via.map.size)].val;
    }
    return part;
}

void reshape(const msgpack_object *method, msgpack_object *params, msgpack_zone *zone,
             unsigned seed) {
    shaper self = {zone, seed};
    const pdx_method *known = pdx_is_text(method) ? pdx_method_named(pdx_text_of(method)) : NULL;
    const pdx_option *option = known ? known->options[draw(&self, PDX_MAX_OPTIONS)] : NULL;
    msgpack_object *part = any_part(&self, params);
    bool keeps_type = draw(&self, 8) > 0;
    if (option && params->type == MSGPACK_OBJECT_ARRAY && draw(&self, 3) == 0)
        add_option(&self, option, &params->via.array);
    else if (keeps_type && part->type == MSGPACK_OBJECT_ARRAY)
        change_list(&self, &part->via.array);
    else if (keeps_type && part->type == MSGPACK_OBJECT_STR)
        change_text(&self, &part->via.str);
    else
        *part = keeps_type && pdx_is_number(part) ? any_number(&self) : any_value(&self);
}
