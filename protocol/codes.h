/* Errors on the wire: [fault, "code: message"]. */
#ifndef PDX_PROTOCOL_CODES_H
#define PDX_PROTOCOL_CODES_H

#include "protocol/pack.h"

/* In `cancelled` and `timeout`: the connection is closing, and the request may be sent again. */
#define PDX_STOPPING "the daemon is stopping"
#define PDX_STALLED "the request stalled"

#define PDX_NEEDS_TOKEN "this daemon needs a token; call auth first, or give pathdex --token-file"

/* The code of a status. Those that the protocol has no code for are "internal". */
const char *pdx_code_name(pdx_status status);

void pdx_pack_error(msgpack_packer *packer, const pdx_error *error);

/* The status comes from the code, and the message keeps it. Any object gives some error. */
void pdx_unpack_error(const msgpack_object *object, pdx_error *error);

#endif
