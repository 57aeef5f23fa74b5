/* A request's method and arguments, checked against the table of methods. */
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

bool pdx_call_parse(pdx_call *call, const msgpack_object *method, const msgpack_object *params,
                    pdx_error *error);

/* Checks one option's value, and gives it as pdx_call.options holds it. */
bool pdx_option_parse(const pdx_option *option, const msgpack_object *given, uint64_t *value,
                      pdx_error *error);

/* The reverse, for all but a token. */
void pdx_option_pack(msgpack_packer *packer, const pdx_option *option, uint64_t value);

#endif
