/* JSON to MessagePack and back. */
#ifndef PDX_CLIENTS_CLI_JSON_H
#define PDX_CLIENTS_CLI_JSON_H

#include "protocol/pack.h"

/* A JSON string. A byte that is not UTF-8 becomes the Latin-1 character of that number. */
void cli_json_string(pdx_buffer *out, pdx_span text);

/* One line of JSON without its end, for an object that pdx_frame_scan has let through. */
void cli_json_write(pdx_buffer *out, const msgpack_object *object);

/* Packs JSON text. A word that is no JSON, and does not look as if it should be, is a string. */
bool cli_json_pack(msgpack_packer *packer, const char *text, pdx_error *error);

#endif
