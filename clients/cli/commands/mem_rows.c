#include "clients/cli/commands/mem_rows.h"

#include "clients/cli/json.h"

bool cli_is_match(const msgpack_object *row, const cli_stream *stream) {
    const cli_match_style style = cli_style_of(stream, false);
    if (!pdx_is_list_of(row, style.has_positions ? POSITIONS + 1 : NAMES + style.has_names))
        return false;
    const msgpack_object *fields = row->via.array.ptr;
    if ((style.has_names && !cli_holds_only(&fields[NAMES], pdx_is_text)) ||
        (style.has_positions && !cli_holds_only(&fields[POSITIONS], cli_is_position)))
        return false;
    return pdx_is_number(&fields[QUERY_START]) && pdx_is_number(&fields[QUERY_END]) &&
           pdx_is_text(&fields[PATH]) && pdx_is_number(&fields[PATH_LENGTH]) &&
           pdx_is_number(&fields[PATH_START]);
}

static void put_names(pdx_buffer *out, const msgpack_object_array *names) {
    cli_put_field(out, "\thc:i:", names->size);
    for (size_t i = 0; i < names->size; i++) {
        pdx_buffer_text(out, i > 0 ? "," : "\thn:Z:");
        cli_put_escaped(out, &names->ptr[i], ",");
    }
}

static void put_cigar(pdx_buffer *out, const char *before, const msgpack_object *row,
                      const char *after) {
    if (cli_is_capped(row))
        return;
    cli_put_field(out, before, row[QUERY_END].via.u64 - row[QUERY_START].via.u64);
    pdx_buffer_text(out, after);
}

static uint64_t path_end_of(const msgpack_object *row) {
    return cli_is_capped(row)
               ? 0
               : row[PATH_START].via.u64 + row[QUERY_END].via.u64 - row[QUERY_START].via.u64;
}

static void put_gaf(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                    cli_match_style style) {
    enum { COLUMNS = 12 };
    uint64_t length = row[QUERY_END].via.u64 - row[QUERY_START].via.u64;
    pdx_span path = pdx_text_of(&row[PATH]);
    if (!pdx_buffer_reserve(out, read->label.size + path.size +
                                     (size_t)COLUMNS * (PDX_WIDEST_NUMBER + 1)))
        return;
    char *at = mempcpy(out->data + out->size, read->label.data, read->label.size);
    at = cli_put_column(at, read->length);
    at = cli_put_column(at, row[QUERY_START].via.u64);
    at = cli_put_column(at, row[QUERY_END].via.u64);
    at = mempcpy(at, "\t+\t", 3);
    at = mempcpy(at, path.data, path.size);
    at = cli_put_column(at, row[PATH_LENGTH].via.u64);
    at = cli_put_column(at, row[PATH_START].via.u64);
    at = cli_put_column(at, path_end_of(row));
    at = cli_put_column(cli_put_column(at, length), length);
    out->size = (size_t)((char *)mempcpy(at, "\t255", 4) - out->data);
    if (style.has_names)
        put_names(out, &row[NAMES].via.array);
    if (style.has_positions)
        cli_put_positions(out, &row[POSITIONS].via.array);
    if (style.has_cigar)
        put_cigar(out, "\tcg:Z:", row, "=");
    pdx_buffer_put(out, '\n');
}

static void put_json(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                     cli_match_style style) {
    cli_put_json_stretch(out, read->label, read->length, row);
    cli_put_field(out, ",\"path_end\":", path_end_of(row));
    if (style.has_names) {
        pdx_buffer_text(out, ",\"haplotypes\":");
        cli_json_write(out, &row[NAMES]);
    }
    if (style.has_positions) {
        pdx_buffer_text(out, ",\"positions\":");
        cli_json_write(out, &row[POSITIONS]);
    }
    if (style.has_cigar)
        put_cigar(out, ",\"cigar\":\"", row, "=\"");
    pdx_buffer_text(out, "}\n");
}

void cli_put_match(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                   cli_match_style style) {
    (style.json ? put_json : put_gaf)(out, read, row->via.array.ptr, style);
}

void cli_put_count(pdx_buffer *out, pdx_span name, uint64_t count, bool json) {
    if (json) {
        pdx_buffer_text(out, "{\"query\":");
        cli_json_string(out, name);
    } else {
        pdx_buffer_span(out, name);
    }
    cli_put_field(out, json ? ",\"count\":" : "\t", count);
    pdx_buffer_text(out, json ? "}\n" : "\n");
}
