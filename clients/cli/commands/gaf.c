#include "clients/cli/commands/gaf.h"

#include "clients/cli/json.h"

/* The fields of a position. */
enum { REFERENCE, POSITION, STRAND, OFFSET, POSITION_FIELDS };

bool cli_is_position(const msgpack_object *item) {
    const msgpack_object *fields =
        pdx_is_list_of(item, POSITION_FIELDS) ? item->via.array.ptr : NULL;
    return fields && pdx_is_text(&fields[REFERENCE]) && pdx_is_number(&fields[POSITION]) &&
           pdx_is_text(&fields[STRAND]) && pdx_is_number(&fields[OFFSET]);
}

bool cli_holds_only(const msgpack_object *list, bool (*is_item)(const msgpack_object *)) {
    for (size_t i = 0; list->type == MSGPACK_OBJECT_ARRAY && i < list->via.array.size; i++)
        if (!is_item(&list->via.array.ptr[i]))
            return false;
    return list->type == MSGPACK_OBJECT_ARRAY;
}

void cli_put_escaped(pdx_buffer *out, const msgpack_object *text, const char *separators) {
    const pdx_span name = pdx_text_of(text);
    for (const char *c = name.data; c < name.data + name.size; c++)
        if (*c == '%' || pdx_is_one_of(*c, separators))
            pdx_buffer_text(out, *c == '%' ? "%25" : *c == ',' ? "%2C" : "%3B");
        else
            pdx_buffer_put(out, *c);
}

void cli_put_positions(pdx_buffer *out, const msgpack_object_array *positions) {
    for (size_t i = 0; i < positions->size; i++) {
        const msgpack_object *fields = positions->ptr[i].via.array.ptr;
        pdx_buffer_text(out, i > 0 ? ";" : "\trp:Z:");
        cli_put_escaped(out, &fields[REFERENCE], ",;");
        cli_put_field(out, ",", fields[POSITION].via.u64);
        pdx_buffer_put(out, ',');
        pdx_buffer_span(out, pdx_text_of(&fields[STRAND]));
        cli_put_field(out, ",", fields[OFFSET].via.u64);
    }
}

void cli_put_json_stretch(pdx_buffer *out, pdx_span name, uint64_t length,
                          const msgpack_object *row) {
    pdx_buffer_text(out, "{\"query\":");
    cli_json_string(out, name);
    cli_put_field(out, ",\"query_length\":", length);
    cli_put_field(out, ",\"query_start\":", row[QUERY_START].via.u64);
    cli_put_field(out, ",\"query_end\":", row[QUERY_END].via.u64);
    pdx_buffer_text(out, ",\"path\":");
    cli_json_string(out, pdx_text_of(&row[PATH]));
    cli_put_field(out, ",\"path_length\":", row[PATH_LENGTH].via.u64);
    cli_put_field(out, ",\"path_start\":", row[PATH_START].via.u64);
}
