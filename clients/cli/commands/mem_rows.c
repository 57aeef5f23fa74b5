#include "clients/cli/commands/mem_rows.h"

#include "clients/cli/json.h"
#include "index/base/digits.h"

/* The fields of a position. */
enum { REFERENCE, POSITION, STRAND, OFFSET, POSITION_FIELDS };

static bool is_position(const msgpack_object *item) {
    const msgpack_object *fields =
        pdx_is_list_of(item, POSITION_FIELDS) ? item->via.array.ptr : NULL;
    return fields && pdx_is_text(&fields[REFERENCE]) && pdx_is_number(&fields[POSITION]) &&
           pdx_is_text(&fields[STRAND]) && pdx_is_number(&fields[OFFSET]);
}

static bool holds_only(const msgpack_object *list, bool (*is_item)(const msgpack_object *)) {
    for (size_t i = 0; list->type == MSGPACK_OBJECT_ARRAY && i < list->via.array.size; i++)
        if (!is_item(&list->via.array.ptr[i]))
            return false;
    return list->type == MSGPACK_OBJECT_ARRAY;
}

bool cli_is_match(const msgpack_object *row, const cli_stream *stream) {
    const cli_match_style style = cli_style_of(stream, false);
    if (!pdx_is_list_of(row, style.has_positions ? POSITIONS + 1 : NAMES + style.has_names))
        return false;
    const msgpack_object *fields = row->via.array.ptr;
    if ((style.has_names && !holds_only(&fields[NAMES], pdx_is_text)) ||
        (style.has_positions && !holds_only(&fields[POSITIONS], is_position)))
        return false;
    return pdx_is_number(&fields[QUERY_START]) && pdx_is_number(&fields[QUERY_END]) &&
           pdx_is_text(&fields[PATH]) && pdx_is_number(&fields[PATH_LENGTH]) &&
           pdx_is_number(&fields[PATH_START]);
}

static void put_field(pdx_buffer *out, const char *before, uint64_t value) {
    pdx_buffer_text(out, before);
    pdx_buffer_number(out, value);
}

/* The characters that separate the parts of a tag are escaped in a name, as is the escape. */
static void put_escaped(pdx_buffer *out, const msgpack_object *text, const char *separators) {
    const pdx_span name = pdx_text_of(text);
    for (const char *c = name.data; c < name.data + name.size; c++)
        if (*c == '%' || pdx_is_one_of(*c, separators))
            pdx_buffer_text(out, *c == '%' ? "%25" : *c == ',' ? "%2C" : "%3B");
        else
            pdx_buffer_put(out, *c);
}

static void put_names(pdx_buffer *out, const msgpack_object_array *names) {
    put_field(out, "\thc:i:", names->size);
    for (size_t i = 0; i < names->size; i++) {
        pdx_buffer_text(out, i > 0 ? "," : "\thn:Z:");
        put_escaped(out, &names->ptr[i], ",");
    }
}

static void put_positions(pdx_buffer *out, const msgpack_object_array *positions) {
    for (size_t i = 0; i < positions->size; i++) {
        const msgpack_object *fields = positions->ptr[i].via.array.ptr;
        pdx_buffer_text(out, i > 0 ? ";" : "\trp:Z:");
        put_escaped(out, &fields[REFERENCE], ",;");
        put_field(out, ",", fields[POSITION].via.u64);
        pdx_buffer_put(out, ',');
        pdx_buffer_span(out, pdx_text_of(&fields[STRAND]));
        put_field(out, ",", fields[OFFSET].via.u64);
    }
}

static void put_cigar(pdx_buffer *out, const char *before, const msgpack_object *row,
                      const char *after) {
    if (cli_is_capped(row))
        return;
    put_field(out, before, row[QUERY_END].via.u64 - row[QUERY_START].via.u64);
    pdx_buffer_text(out, after);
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
                    cli_match_style style) {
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
    if (style.has_names)
        put_names(out, &row[NAMES].via.array);
    if (style.has_positions)
        put_positions(out, &row[POSITIONS].via.array);
    if (style.has_cigar)
        put_cigar(out, "\tcg:Z:", row, "=");
    pdx_buffer_put(out, '\n');
}

static void put_json(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                     cli_match_style style) {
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
    put_field(out, json ? ",\"count\":" : "\t", count);
    pdx_buffer_text(out, json ? "}\n" : "\n");
}
