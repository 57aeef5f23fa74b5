/*
 * Nearly every message holds only lists, maps, texts, flags, nil and numbers from 0, and the scan
 * has counted them. Those are written straight to their places in one block, which takes a third of
 * msgpack-c's time. A message with anything else is left to msgpack-c.
 */
#include "protocol/unpack.h"

#include "protocol/frame.h"
#include "protocol/tag.h"

_Static_assert(sizeof(msgpack_object_kv) == 2 * sizeof(msgpack_object), "a map is as a list");

/* The places that are still to be filled in one list or map. */
typedef struct places {
    msgpack_object *next, *end;
} places;

static inline bool set_scalar(msgpack_object *object, pdx_tag tag, const char *end) {
    if (tag.type == PDX_TAG_NUMBER) {
        object->type = MSGPACK_OBJECT_POSITIVE_INTEGER;
        object->via.u64 = tag.value;
    } else if (tag.type == PDX_TAG_TEXT) {
        object->type = MSGPACK_OBJECT_STR;
        object->via.str = (msgpack_object_str){(uint32_t)tag.value, end - tag.value};
    } else if (tag.type == PDX_TAG_FLAG) {
        object->type = MSGPACK_OBJECT_BOOLEAN;
        object->via.boolean = tag.value != 0;
    } else {
        object->type = MSGPACK_OBJECT_NIL;
    }
    return tag.type <= PDX_TAG_NIL;
}

static inline void set_container(msgpack_object *object, pdx_tag tag, msgpack_object *first) {
    if (tag.type == PDX_TAG_LIST) {
        object->type = MSGPACK_OBJECT_ARRAY;
        object->via.array = (msgpack_object_array){(uint32_t)tag.value, first};
    } else {
        object->type = MSGPACK_OBJECT_MAP;
        object->via.map =
            (msgpack_object_map){(uint32_t)(tag.value / 2), (msgpack_object_kv *)first};
    }
}

/* The message goes to the first of `block`. False if it is not that plain, or does not fit. */
static bool unpack_plain(pdx_span bytes, places block) {
    places outer[PDX_MAX_NESTING];
    size_t depth = 0;
    places open = {block.next, block.next + 1};
    msgpack_object *unused = open.end;
    for (const char *at = bytes.data, *end = at + bytes.size; at < end;) {
        pdx_tag tag = pdx_tag_read((const uint8_t *)at, (size_t)(end - at));
        if (tag.size > (size_t)(end - at) || tag.type >= PDX_TAG_UNUSED)
            return false;
        at += tag.size;
        if (tag.type >= PDX_TAG_LIST) {
            if (depth == PDX_MAX_NESTING || tag.value > (size_t)(block.end - unused))
                return false;
            set_container(open.next++, tag, unused);
            outer[depth++] = open;
            open = (places){unused, unused + tag.value};
            unused = open.end;
        } else if (!set_scalar(open.next++, tag, at)) {
            return false;
        }
        for (; open.next == open.end; open = outer[--depth])
            if (depth == 0)
                return at == end;
    }
    return false;
}

const msgpack_object *pdx_unpack_body(pdx_span bytes, size_t elements, msgpack_zone *zone,
                                      pdx_error *error) {
    msgpack_object message;
    msgpack_zone_clear(zone);
    msgpack_object *block = msgpack_zone_malloc(zone, (1 + elements) * sizeof *block);
    msgpack_unpack_return result = block ? MSGPACK_UNPACK_SUCCESS : MSGPACK_UNPACK_NOMEM_ERROR;
    if (block && unpack_plain(bytes, (places){block, block + 1 + elements})) {
        message = *block;
    } else if (block) {
        msgpack_zone_clear(zone);
        result = msgpack_unpack(bytes.data, bytes.size, NULL, zone, &message);
    }
    if (result == MSGPACK_UNPACK_SUCCESS && pdx_is_list_of(&message, 4))
        return message.via.array.ptr + 2;
    if (result == MSGPACK_UNPACK_NOMEM_ERROR)
        pdx_fail_memory(error);
    else
        pdx_error_set(error, PDX_BAD_ARGUMENT, "the message cannot be unpacked");
    return NULL;
}
