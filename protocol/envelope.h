/* The outer list of a MessagePack-RPC message. */
#ifndef PDX_PROTOCOL_ENVELOPE_H
#define PDX_PROTOCOL_ENVELOPE_H

#include "protocol/pack.h"

/* The caller then packs `params` values. */
void pdx_pack_request(msgpack_packer *packer, uint64_t msgid, const char *method, size_t params);

/* The caller then packs the result. */
void pdx_pack_success(msgpack_packer *packer, uint64_t msgid);

void pdx_pack_failure(msgpack_packer *packer, uint64_t msgid, const pdx_error *error);

/*
 * Unpacks a request or a response that pdx_frame_scan found whole, and returns its last two
 * elements: method and params, or error and result. They point into `bytes` and `zone`.
 */
const msgpack_object *pdx_unpack_body(pdx_span bytes, msgpack_zone *zone, pdx_error *error);

#endif
