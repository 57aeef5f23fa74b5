#include "protocol/envelope.h"

#include "protocol/codes.h"
#include "protocol/frame.h"

static void pack_start(msgpack_packer *packer, pdx_message_type type, uint64_t msgid) {
    msgpack_pack_array(packer, 4);
    msgpack_pack_unsigned_int(packer, type);
    msgpack_pack_uint64(packer, msgid);
}

void pdx_pack_request(msgpack_packer *packer, uint64_t msgid, const char *method, size_t params) {
    pack_start(packer, PDX_REQUEST, msgid);
    pdx_pack_text(packer, method);
    msgpack_pack_array(packer, params);
}

void pdx_pack_success(msgpack_packer *packer, uint64_t msgid) {
    pack_start(packer, PDX_RESPONSE, msgid);
    msgpack_pack_nil(packer);
}

void pdx_pack_failure(msgpack_packer *packer, uint64_t msgid, const pdx_error *error) {
    pack_start(packer, PDX_RESPONSE, msgid);
    pdx_pack_error(packer, error);
    msgpack_pack_nil(packer);
}

const msgpack_object *pdx_unpack_body(pdx_span bytes, msgpack_zone *zone, pdx_error *error) {
    msgpack_object message;
    msgpack_unpack_return result = msgpack_unpack(bytes.data, bytes.size, NULL, zone, &message);
    if (result == MSGPACK_UNPACK_SUCCESS && pdx_is_list_of(&message, 4))
        return message.via.array.ptr + 2;
    if (result == MSGPACK_UNPACK_NOMEM_ERROR)
        pdx_fail_memory(error);
    else
        pdx_error_set(error, PDX_BAD_ARGUMENT, "the message cannot be unpacked");
    return NULL;
}
