/* Errors on the wire: [fault, "code: message"]. */
#ifndef PDX_PROTOCOL_CODES_H
#define PDX_PROTOCOL_CODES_H

#include "protocol/pack.h"

/* The code of a status. Those that the protocol has no code for are "internal". */
const char *pdx_code_name(pdx_status status);

void pdx_pack_error(msgpack_packer *packer, const pdx_error *error);

/* The status comes from the code, and the message keeps it. Any object gives some error. */
void pdx_unpack_error(const msgpack_object *object, pdx_error *error);

#endif
