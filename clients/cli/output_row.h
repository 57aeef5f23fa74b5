/* A line of output with named fields: TSV, or with --json an object. */
#ifndef PDX_CLI_OUTPUT_ROW_H
#define PDX_CLI_OUTPUT_ROW_H

#include "protocol/pack.h"

typedef struct cli_row {
    pdx_buffer *out;
    bool json;
    size_t fields; /* so far */
} cli_row;

/* Appends a JSON string, or a field of TSV. */
void cli_put_text(pdx_buffer *out, pdx_span text, bool json);

/* Starts a field, whose value the caller appends. */
void cli_row_field(cli_row *row, const char *key);

void cli_row_text(cli_row *row, const char *key, pdx_span text);
void cli_row_number(cli_row *row, const char *key, uint64_t number);

/* Text, a number, a flag or nil, which in TSV is "*". */
void cli_row_value(cli_row *row, const char *key, const msgpack_object *value);

/* The row can then be used for the next line. */
void cli_row_end(cli_row *row);

#endif
