/* msgpack-c, writing to a pdx_buffer and reading into spans. */
#ifndef PDX_PROTOCOL_PACK_H
#define PDX_PROTOCOL_PACK_H

#include <msgpack.h>

#include "index/base/buffer.h"
#include "index/base/info_fields.h"

/* The largest integer on the wire: every client holds it exactly. */
#define PDX_MAX_INTEGER ((UINT64_C(1) << 53) - 1)

static inline int pdx_pack_write(void *buffer, const char *bytes, size_t size) {
    pdx_buffer_append(buffer, bytes, size);
    return 0;
}

/* Failures show in pdx_buffer_ok, so the packer's results may be ignored. */
static inline msgpack_packer pdx_packer(pdx_buffer *buffer) {
    return (msgpack_packer){buffer, pdx_pack_write};
}

static inline void pdx_pack_span(msgpack_packer *packer, pdx_span text) {
    msgpack_pack_str(packer, text.size);
    msgpack_pack_str_body(packer, text.data, text.size);
}

static inline void pdx_pack_text(msgpack_packer *packer, const char *text) {
    pdx_pack_span(packer, pdx_span_of(text));
}

static inline void pdx_pack_flag(msgpack_packer *packer, bool value) {
    /* Without a branch, since the answers of a batch are not predictable. */
    pdx_buffer_put(packer->data, (char)(0xc2 | value));
}

/* One entry of a map. */
static inline void pdx_pack_text_entry(msgpack_packer *packer, const char *key, const char *text) {
    pdx_pack_text(packer, key);
    pdx_pack_text(packer, text);
}

static inline void pdx_pack_number_entry(msgpack_packer *packer, const char *key, uint64_t value) {
    pdx_pack_text(packer, key);
    msgpack_pack_uint64(packer, value);
}

/* The map that `info` returns. A list with more than `longest_list` entries is nil. */
void pdx_pack_info(msgpack_packer *packer, pdx_span name, const pdx_info *info,
                   size_t longest_list);

/* {name, offset, length} */
void pdx_pack_record(msgpack_packer *packer, const pdx_records *records, size_t number);

/* str and bin are both text. */
static inline bool pdx_is_text(const msgpack_object *object) {
    return object->type == MSGPACK_OBJECT_STR || object->type == MSGPACK_OBJECT_BIN;
}

static inline pdx_span pdx_text_of(const msgpack_object *text) {
    return text->type == MSGPACK_OBJECT_STR ? (pdx_span){text->via.str.ptr, text->via.str.size}
                                            : (pdx_span){text->via.bin.ptr, text->via.bin.size};
}

static inline bool pdx_is_number(const msgpack_object *object) {
    return object->type == MSGPACK_OBJECT_POSITIVE_INTEGER;
}

static inline bool pdx_is_list_of(const msgpack_object *object, size_t count) {
    return object->type == MSGPACK_OBJECT_ARRAY && object->via.array.size == count;
}

/* The value under `key`. Nil if there is none, or if `map` is no map. */
const msgpack_object *pdx_map_get(const msgpack_object *map, const char *key);

/* What it is, for a message: "a list", "text" and so on. */
const char *pdx_type_name(const msgpack_object *object);

#endif
