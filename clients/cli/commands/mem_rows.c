#include "clients/cli/commands/mem_rows.h"

#include "clients/cli/json.h"
#include "index/base/digits.h"

bool cli_is_match(const msgpack_object *row, bool has_names) {
    if (!pdx_is_list_of(row, NAMES + has_names))
        return false;
    const msgpack_object *fields = row->via.array.ptr;
    if (has_names && fields[NAMES].type != MSGPACK_OBJECT_ARRAY)
        return false;
    for (size_t i = 0; has_names && i < fields[NAMES].via.array.size; i++)
        if (!pdx_is_text(&fields[NAMES].via.array.ptr[i]))
            return false;
    return pdx_is_number(&fields[QUERY_START]) && pdx_is_number(&fields[QUERY_END]) &&
           pdx_is_text(&fields[PATH]) && pdx_is_number(&fields[PATH_LENGTH]) &&
           pdx_is_number(&fields[PATH_START]);
}

static void put_field(pdx_buffer *out, const char *before, uint64_t value) {
    pdx_buffer_text(out, before);
    pdx_buffer_number(out, value);
}

/* Commas separate the names, so one inside a name is escaped, as is the escape. */
static void put_tags(pdx_buffer *out, const msgpack_object_array *names) {
    put_field(out, "\thc:i:", names->size);
    for (size_t i = 0; i < names->size; i++) {
        pdx_span name = pdx_text_of(&names->ptr[i]);
        pdx_buffer_text(out, i > 0 ? "," : "\thn:Z:");
        for (const char *c = name.data; c < name.data + name.size; c++)
            if (*c == ',' || *c == '%')
                pdx_buffer_text(out, *c == ',' ? "%2C" : "%25");
            else
                pdx_buffer_put(out, *c);
    }
}

static char *put_column(char *at, uint64_t value) {
    *at = '\t';
    return pdx_put_number(at + 1, value);
}

static uint64_t path_end_of(const msgpack_object *row) {
    return cli_is_capped(row)
               ? 0
               : row[PATH_START].via.u64 + row[QUERY_END].via.u64 - row[QUERY_START].via.u64;
}

static void put_gaf(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                    bool has_names) {
    enum { COLUMNS = 12 };
    uint64_t length = row[QUERY_END].via.u64 - row[QUERY_START].via.u64;
    pdx_span path = pdx_text_of(&row[PATH]);
    if (!pdx_buffer_reserve(out, read->label.size + path.size +
                                     (size_t)COLUMNS * (PDX_WIDEST_NUMBER + 1)))
        return;
    char *at = mempcpy(out->data + out->size, read->label.data, read->label.size);
    at = put_column(at, read->length);
    at = put_column(at, row[QUERY_START].via.u64);
    at = put_column(at, row[QUERY_END].via.u64);
    at = mempcpy(at, "\t+\t", 3);
    at = mempcpy(at, path.data, path.size);
    at = put_column(at, row[PATH_LENGTH].via.u64);
    at = put_column(at, row[PATH_START].via.u64);
    at = put_column(at, path_end_of(row));
    at = put_column(put_column(at, length), length);
    out->size = (size_t)((char *)mempcpy(at, "\t255", 4) - out->data);
    if (has_names)
        put_tags(out, &row[NAMES].via.array);
    pdx_buffer_put(out, '\n');
}

static void put_json(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                     bool has_names) {
    pdx_buffer_text(out, "{\"query\":");
    cli_json_string(out, read->label);
    put_field(out, ",\"query_length\":", read->length);
    put_field(out, ",\"query_start\":", row[QUERY_START].via.u64);
    put_field(out, ",\"query_end\":", row[QUERY_END].via.u64);
    pdx_buffer_text(out, ",\"path\":");
    cli_json_string(out, pdx_text_of(&row[PATH]));
    put_field(out, ",\"path_length\":", row[PATH_LENGTH].via.u64);
    put_field(out, ",\"path_start\":", row[PATH_START].via.u64);
    put_field(out, ",\"path_end\":", path_end_of(row));
    if (has_names) {
        pdx_buffer_text(out, ",\"haplotypes\":");
        cli_json_write(out, &row[NAMES]);
    }
    pdx_buffer_text(out, "}\n");
}

void cli_put_match(pdx_buffer *out, const cli_item *read, const msgpack_object *row, bool has_names,
                   bool json) {
    (json ? put_json : put_gaf)(out, read, row->via.array.ptr, has_names);
}

void cli_put_count(pdx_buffer *out, pdx_span name, uint64_t count, bool json) {
    if (json) {
        pdx_buffer_text(out, "{\"query\":");
        cli_json_string(out, name);
    } else {
        pdx_buffer_span(out, name);
    }
    put_field(out, json ? ",\"count\":" : "\t", count);
    pdx_buffer_text(out, json ? "}\n" : "\n");
}
