#include "protocol/envelope.h"

#include "protocol/codes.h"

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

void pdx_pack_failure(msgpack_packer *packer, uint64_t msgid, const pdx_error *error) {
    pack_start(packer, PDX_RESPONSE, msgid);
    pdx_pack_error(packer, error);
    msgpack_pack_nil(packer);
}
