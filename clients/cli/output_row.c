#include "clients/cli/output_row.h"

#include "clients/cli/cli.h"
#include "clients/cli/json.h"

void cli_put_text(pdx_buffer *out, pdx_span text, bool json) {
    (json ? cli_json_string : cli_tsv_field)(out, text);
}

void cli_row_field(cli_row *row, const char *key) {
    if (row->json) {
        pdx_buffer_text(row->out, row->fields > 0 ? ",\"" : "{\"");
        pdx_buffer_text(row->out, key);
        pdx_buffer_text(row->out, "\":");
    } else if (row->fields > 0) {
        pdx_buffer_put(row->out, '\t');
    }
    row->fields++;
}

void cli_row_text(cli_row *row, const char *key, pdx_span text) {
    cli_row_field(row, key);
    cli_put_text(row->out, text, row->json);
}

void cli_row_number(cli_row *row, const char *key, uint64_t number) {
    cli_row_field(row, key);
    pdx_buffer_number(row->out, number);
}

void cli_row_value(cli_row *row, const char *key, const msgpack_object *value) {
    if (pdx_is_text(value)) {
        cli_row_text(row, key, pdx_text_of(value));
        return;
    }
    cli_row_field(row, key);
    if (value->type == MSGPACK_OBJECT_NIL && !row->json)
        pdx_buffer_put(row->out, '*');
    else
        cli_json_write(row->out, value);
}

void cli_row_end(cli_row *row) {
    pdx_buffer_text(row->out, row->json ? "}\n" : "\n");
    row->fields = 0;
}
