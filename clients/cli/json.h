/* JSON to MessagePack and back. */
#ifndef PDX_CLIENTS_CLI_JSON_H
#define PDX_CLIENTS_CLI_JSON_H

#include "protocol/pack.h"

/* A JSON string. A byte that is not UTF-8 becomes the Latin-1 character of that number. */
void cli_json_string(pdx_buffer *out, pdx_span text);

/* One line of JSON without its end, for an object that pdx_frame_scan has let through. */
void cli_json_write(pdx_buffer *out, const msgpack_object *object);

/* That line with its end, on standard output. */
bool cli_json_print(const msgpack_object *object, pdx_error *error);

/* A field of a TSV line: text as cli_tsv_field writes it, and anything else as JSON. */
void cli_tsv_value(pdx_buffer *out, const msgpack_object *value);

/* Packs JSON text. A word that is no JSON, and does not look as if it should be, is a string. */
bool cli_json_pack(msgpack_packer *packer, const char *text, pdx_error *error);

#endif
