/* Checks a request's method and arguments against the table of methods. */
#ifndef PDX_PROTOCOL_CALL_PARSER_H
#define PDX_PROTOCOL_CALL_PARSER_H

#include "protocol/call.h"

bool pdx_call_parse(pdx_call *call, const msgpack_object *method, const msgpack_object *params,
                    pdx_error *error);

/* Checks one option's value, and gives it as pdx_call.options holds it. */
bool pdx_option_parse(const pdx_option *option, const msgpack_object *given, uint64_t *value,
                      pdx_error *error);

/* The reverse, for all but a token. */
void pdx_option_pack(msgpack_packer *packer, const pdx_option *option, uint64_t value);

#endif
