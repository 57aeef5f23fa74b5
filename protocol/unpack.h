/* From a whole message to msgpack-c's objects. */
#ifndef PDX_PROTOCOL_UNPACK_H
#define PDX_PROTOCOL_UNPACK_H

#include "protocol/pack.h"

/*
 * Unpacks a request or a response in which pdx_frame_scan counted `elements`, and returns its last
 * two: method and params, or error and result. They point into `bytes`, and into `zone`, which it
 * clears first.
 */
const msgpack_object *pdx_unpack_body(pdx_span bytes, size_t elements, msgpack_zone *zone,
                                      pdx_error *error);

#endif
