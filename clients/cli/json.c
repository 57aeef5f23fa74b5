#include "clients/cli/json.h"

#include <jansson.h>
#include <math.h>

#include "clients/cli/cli.h"
#include "protocol/frame.h"

/* Output does not go through jansson, which takes neither bytes that are not UTF-8 nor a stream. */
void cli_json_string(pdx_buffer *out, pdx_span text) {
    pdx_buffer_put(out, '"');
    while (text.size > 0) {
        unsigned char first = (unsigned char)text.data[0];
        size_t size = pdx_utf8_size(text);
        if (size == 0 || first < 0x20 || first == 0x7f) {
            char escape[8];
            snprintf(escape, sizeof escape, "\\u%04x", first);
            pdx_buffer_text(out, escape);
        } else {
            if (first == '"' || first == '\\')
                pdx_buffer_put(out, '\\');
            pdx_buffer_append(out, text.data, size);
        }
        text = pdx_span_skip(text, pdx_max(size, 1));
    }
    pdx_buffer_put(out, '"');
}

static void write_scalar(pdx_buffer *out, const msgpack_object *object) {
    bool is_float =
        object->type == MSGPACK_OBJECT_FLOAT32 || object->type == MSGPACK_OBJECT_FLOAT64;
    char number[32] = "null";
    if (pdx_is_text(object)) {
        cli_json_string(out, pdx_text_of(object));
    } else if (pdx_is_number(object)) {
        pdx_buffer_number(out, object->via.u64);
    } else if (object->type == MSGPACK_OBJECT_BOOLEAN) {
        pdx_buffer_text(out, object->via.boolean ? "true" : "false");
    } else {
        if (object->type == MSGPACK_OBJECT_NEGATIVE_INTEGER)
            snprintf(number, sizeof number, "%lld", (long long)object->via.i64);
        else if (is_float && isfinite(object->via.f64))
            snprintf(number, sizeof number, "%.17g", object->via.f64);
        pdx_buffer_text(out, number);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): at most PDX_MAX_NESTING deep */
void cli_json_write(pdx_buffer *out, const msgpack_object *object) {
    bool is_map = object->type == MSGPACK_OBJECT_MAP;
    if (!is_map && object->type != MSGPACK_OBJECT_ARRAY) {
        write_scalar(out, object);
        return;
    }
    pdx_buffer_put(out, is_map ? '{' : '[');
    for (size_t i = 0; i < (is_map ? object->via.map.size : object->via.array.size); i++) {
        if (i > 0)
            pdx_buffer_put(out, ',');
        if (is_map) {
            write_scalar(out, &object->via.map.ptr[i].key);
            pdx_buffer_put(out, ':');
        }
        cli_json_write(out, is_map ? &object->via.map.ptr[i].val : &object->via.array.ptr[i]);
    }
    pdx_buffer_put(out, is_map ? '}' : ']');
}

bool cli_json_print(const msgpack_object *object, pdx_error *error) {
    pdx_buffer text = {0};
    cli_json_write(&text, object);
    pdx_buffer_put(&text, '\n');
    bool ok = cli_write(&text, error);
    pdx_buffer_free(&text);
    return ok;
}

void cli_tsv_value(pdx_buffer *out, const msgpack_object *value) {
    if (pdx_is_text(value))
        cli_tsv_field(out, pdx_text_of(value));
    else
        cli_json_write(out, value);
}

static void pack_scalar(msgpack_packer *packer, const json_t *value) {
    if (json_is_string(value))
        pdx_pack_span(packer, (pdx_span){json_string_value(value), json_string_length(value)});
    else if (json_is_integer(value))
        msgpack_pack_int64(packer, json_integer_value(value));
    else if (json_is_real(value))
        msgpack_pack_double(packer, json_real_value(value));
    else if (json_is_boolean(value))
        pdx_pack_flag(packer, json_is_true(value));
    else
        msgpack_pack_nil(packer);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most PDX_MAX_NESTING deep */
static bool pack_value(msgpack_packer *packer, json_t *value, size_t depth) {
    bool ok = depth < PDX_MAX_NESTING;
    if (json_is_array(value)) {
        msgpack_pack_array(packer, json_array_size(value));
        for (size_t i = 0; ok && i < json_array_size(value); i++)
            ok = pack_value(packer, json_array_get(value, i), depth + 1);
    } else if (json_is_object(value)) {
        msgpack_pack_map(packer, json_object_size(value));
        for (void *at = json_object_iter(value); ok && at; at = json_object_iter_next(value, at)) {
            pdx_pack_text(packer, json_object_iter_key(at));
            ok = pack_value(packer, json_object_iter_value(at), depth + 1);
        }
    } else {
        pack_scalar(packer, value);
    }
    return ok;
}

bool cli_json_pack(msgpack_packer *packer, const char *text, pdx_error *error) {
    json_error_t cause;
    json_t *value = json_loads(text, JSON_DECODE_ANY | JSON_ALLOW_NUL, &cause);
    char first = text[strspn(text, " \t\n")];
    if (!value && (first == '[' || first == '{' || first == '"'))
        return pdx_fail(error, PDX_BAD_ARGUMENT, "bad JSON at character %d: %s", cause.position,
                        cause.text);
    bool ok = true;
    if (value)
        ok = pack_value(packer, value, 0);
    else
        pdx_pack_text(packer, text);
    json_decref(value);
    return ok || pdx_fail(error, PDX_BAD_ARGUMENT, "the JSON is nested too deeply");
}
