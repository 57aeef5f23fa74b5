#include "protocol/pack.h"

void pdx_pack_record(msgpack_packer *packer, const pdx_records *records, size_t number) {
    msgpack_pack_map(packer, 3);
    pdx_pack_text(packer, "name");
    pdx_pack_span(packer, pdx_name_at(&records->names, number));
    pdx_pack_number_entry(packer, "offset", records->starts[number]);
    pdx_pack_number_entry(packer, "length",
                          records->starts[number + 1] - records->starts[number] - 1);
}

static void pack_records(msgpack_packer *packer, const pdx_records *records, size_t longest_list) {
    if (records->names.count > longest_list) {
        msgpack_pack_nil(packer);
        return;
    }
    msgpack_pack_array(packer, records->names.count);
    for (size_t i = 0; i < records->names.count; i++)
        pdx_pack_record(packer, records, i);
}

static void pack_plain_field(msgpack_packer *packer, const pdx_info_field *field) {
    if (field->type == PDX_INFO_NUMBER)
        msgpack_pack_uint64(packer, field->number);
    else if (field->type == PDX_INFO_FLAG)
        pdx_pack_flag(packer, field->number != 0);
    else
        pdx_pack_span(packer,
                      field->type == PDX_INFO_TEXT ? pdx_span_of(field->text) : field->span);
}

static void pack_parts(msgpack_packer *packer, const pdx_info_parts *parts) {
    msgpack_pack_array(packer, parts->count);
    for (size_t part = 0; part < parts->count; part++) {
        pdx_info info = {.count = 0};
        parts->describe(parts->view, part, &info);
        msgpack_pack_map(packer, info.count);
        for (size_t i = 0; i < info.count; i++) {
            pdx_pack_text(packer, info.items[i].key);
            pack_plain_field(packer, &info.items[i]);
        }
    }
}

void pdx_pack_info(msgpack_packer *packer, pdx_span name, const pdx_info *info,
                   size_t longest_list) {
    msgpack_pack_map(packer, 1 + info->count);
    pdx_pack_text(packer, "name");
    pdx_pack_span(packer, name);
    for (const pdx_info_field *field = info->items; field < info->items + info->count; field++) {
        pdx_pack_text(packer, field->key);
        if (field->type == PDX_INFO_RECORDS)
            pack_records(packer, field->records, longest_list);
        else if (field->type == PDX_INFO_PARTS)
            pack_parts(packer, &field->parts);
        else
            pack_plain_field(packer, field);
    }
}

const msgpack_object *pdx_map_get(const msgpack_object *map, const char *key) {
    static const msgpack_object nil = {.type = MSGPACK_OBJECT_NIL};
    for (size_t i = 0; map->type == MSGPACK_OBJECT_MAP && i < map->via.map.size; i++) {
        const msgpack_object_kv *entry = &map->via.map.ptr[i];
        if (pdx_is_text(&entry->key) && pdx_span_is(pdx_text_of(&entry->key), key))
            return &entry->val;
    }
    return &nil;
}

const char *pdx_type_name(const msgpack_object *object) {
    switch (object->type) {
    case MSGPACK_OBJECT_NIL:
        return "nil";
    case MSGPACK_OBJECT_BOOLEAN:
        return "a boolean";
    case MSGPACK_OBJECT_POSITIVE_INTEGER:
        return "an integer";
    case MSGPACK_OBJECT_NEGATIVE_INTEGER:
        return "a negative integer";
    case MSGPACK_OBJECT_FLOAT32:
    case MSGPACK_OBJECT_FLOAT64:
        return "a float";
    case MSGPACK_OBJECT_STR:
    case MSGPACK_OBJECT_BIN:
        return "text";
    case MSGPACK_OBJECT_ARRAY:
        return "a list";
    case MSGPACK_OBJECT_MAP:
        return "a map";
    default:
        return "an extension type";
    }
}
