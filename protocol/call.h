/* A request's method and arguments. */
#ifndef PDX_PROTOCOL_CALL_H
#define PDX_PROTOCOL_CALL_H

#include "protocol/methods.h"
#include "protocol/pack.h"

/* It points into the unpacked request. */
typedef struct pdx_call {
    const pdx_method *method;
    pdx_span index;
    pdx_span token;              /* of auth */
    uint64_t msgid;              /* of cancel */
    const msgpack_object *items; /* each of the method's item type */
    size_t item_count;
    uint64_t options[PDX_MAX_OPTIONS]; /* by place; a token is 1 if it is given */
    pdx_span after;
    const msgpack_object *set; /* the list of the option that is a set, in its own order */
} pdx_call;

#endif
