/* The outer list of a MessagePack-RPC message. */
#ifndef PDX_PROTOCOL_ENVELOPE_H
#define PDX_PROTOCOL_ENVELOPE_H

#include "protocol/frame.h"
#include "protocol/pack.h"

/* The caller then packs `params` values. */
void pdx_pack_request(msgpack_packer *packer, uint64_t msgid, const char *method, size_t params);

/* The caller then packs the result. */
static inline void pdx_pack_success(msgpack_packer *packer, uint64_t msgid) {
    msgpack_pack_array(packer, 4);
    msgpack_pack_unsigned_int(packer, PDX_RESPONSE);
    msgpack_pack_uint64(packer, msgid);
    msgpack_pack_nil(packer);
}

void pdx_pack_failure(msgpack_packer *packer, uint64_t msgid, const pdx_error *error);

/* For a response of a shape that the method does not have. Returns false. */
static inline bool pdx_fail_response_shape(pdx_error *error) {
    return pdx_fail(error, PDX_IO, "the server does not answer as pathdexd does");
}

#endif
