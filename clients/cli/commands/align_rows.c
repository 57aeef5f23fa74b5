#include "clients/cli/commands/align_rows.h"

#include "clients/cli/json.h"

bool cli_is_alignment(const msgpack_object *row, bool has_positions) {
    if (!pdx_is_list_of(row, ALIGNED_POSITIONS + has_positions))
        return false;
    const msgpack_object *fields = row->via.array.ptr;
    for (size_t i = 0; i < IS_PRIMARY; i++)
        if (!(i == PATH || i == CIGAR ? pdx_is_text(&fields[i]) : pdx_is_number(&fields[i])))
            return false;
    return fields[IS_PRIMARY].type == MSGPACK_OBJECT_BOOLEAN &&
           (!has_positions || cli_holds_only(&fields[ALIGNED_POSITIONS], cli_is_position));
}

static void put_gaf(pdx_buffer *out, const cli_item *read, const msgpack_object_array *row) {
    const msgpack_object *fields = row->ptr;
    pdx_buffer_span(out, read->label);
    cli_put_field(out, "\t", read->length);
    cli_put_field(out, "\t", fields[QUERY_START].via.u64);
    cli_put_field(out, "\t", fields[QUERY_END].via.u64);
    pdx_buffer_text(out, "\t+\t");
    pdx_buffer_span(out, pdx_text_of(&fields[PATH]));
    for (size_t i = PATH_LENGTH; i <= PATH_END; i++)
        cli_put_field(out, "\t", fields[i].via.u64);
    cli_put_field(out, "\t", fields[MATCHES].via.u64);
    cli_put_field(out, "\t", fields[MATCHES].via.u64 + fields[EDITS].via.u64);
    cli_put_field(out, "\t", fields[QUALITY].via.u64);
    pdx_buffer_text(out, fields[IS_PRIMARY].via.boolean ? "\ttp:A:P" : "\ttp:A:S");
    cli_put_field(out, "\tNM:i:", fields[EDITS].via.u64);
    cli_put_field(out, "\tAS:i:", fields[SCORE].via.u64);
    if (row->size > ALIGNED_POSITIONS)
        cli_put_positions(out, &fields[ALIGNED_POSITIONS].via.array);
    pdx_buffer_text(out, "\tcg:Z:");
    pdx_buffer_span(out, pdx_text_of(&fields[CIGAR]));
    pdx_buffer_put(out, '\n');
}

static void put_json(pdx_buffer *out, const cli_item *read, const msgpack_object_array *row) {
    static const char *const keys[] = {"path_end", "cigar", "mapping_quality", "score",
                                       "matches",  "edits", "primary",         "positions"};
    cli_put_json_stretch(out, read->label, read->length, row->ptr);
    for (size_t i = PATH_END; i < row->size; i++) {
        pdx_buffer_put(out, ',');
        cli_json_string(out, pdx_span_of(keys[i - PATH_END]));
        pdx_buffer_put(out, ':');
        cli_json_write(out, &row->ptr[i]);
    }
    pdx_buffer_text(out, "}\n");
}

void cli_put_alignment(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                       bool json) {
    (json ? put_json : put_gaf)(out, read, &row->via.array);
}

void cli_put_unaligned(pdx_buffer *out, const cli_item *read, bool json) {
    if (json) {
        const msgpack_object zero = {MSGPACK_OBJECT_POSITIVE_INTEGER, {.u64 = 0}};
        const msgpack_object row[] = {
            zero, zero, {MSGPACK_OBJECT_STR, {.str = {1, "*"}}}, zero, zero};
        cli_put_json_stretch(out, read->label, read->length, row);
        pdx_buffer_text(out, ",\"path_end\":0}\n");
        return;
    }
    pdx_buffer_span(out, read->label);
    cli_put_field(out, "\t", read->length);
    pdx_buffer_text(out, "\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0\n");
}
