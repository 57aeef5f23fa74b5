#include "protocol/call_parser.h"

#include <stdio.h>

#include "protocol/items.h"

typedef struct word_list {
    char text[256];
} word_list;

static void add_word(word_list *list, const char *word) {
    size_t used = strlen(list->text);
    snprintf(list->text + used, sizeof list->text - used, "%s%s", used > 0 ? ", " : "", word);
}

static bool parse_choice(const pdx_option *option, const msgpack_object *given, uint64_t *value,
                         pdx_error *error) {
    for (*value = 0; option->choices[*value]; ++*value)
        if (pdx_is_text(given) && pdx_span_is(pdx_text_of(given), option->choices[*value]))
            return true;
    word_list choices = {""};
    for (size_t i = 0; option->choices[i]; i++)
        add_word(&choices, option->choices[i]);
    if (pdx_is_text(given))
        return pdx_fail_argument(error, "%s must be one of %s, not '%s'", option->name,
                                 choices.text, PDX_SHOW(pdx_text_of(given)));
    return pdx_fail_argument(error, "%s must be one of %s, not %s", option->name, choices.text,
                             pdx_type_name(given));
}

static bool parse_set(const pdx_option *option, const msgpack_object *given, uint64_t *value,
                      pdx_error *error) {
    bool ok = given->type == MSGPACK_OBJECT_ARRAY && given->via.array.size > 0;
    for (size_t i = 0; ok && i < given->via.array.size; i++) {
        const msgpack_object *number = &given->via.array.ptr[i];
        ok = pdx_is_number(number) && number->via.u64 < 64;
        *value |= ok ? UINT64_C(1) << number->via.u64 : 0;
    }
    return ok || pdx_fail_argument(error, "%s must be a list of one or more numbers from 0 to 63",
                                   option->name);
}

static void pack_set(msgpack_packer *packer, uint64_t bits) {
    msgpack_pack_array(packer, (size_t)__builtin_popcountll(bits));
    for (; bits != 0; bits &= bits - 1)
        msgpack_pack_int(packer, __builtin_ctzll(bits));
}

bool pdx_option_parse(const pdx_option *option, const msgpack_object *given, uint64_t *value,
                      pdx_error *error) {
    const char *type = pdx_type_name(given);
    *value = option->fallback;
    if (given->type == MSGPACK_OBJECT_NIL)
        return true;
    switch (option->type) {
    case PDX_OPTION_FLAG:
        if (given->type != MSGPACK_OBJECT_BOOLEAN)
            return pdx_fail_argument(error, "%s must be true or false, not %s", option->name, type);
        *value = given->via.boolean;
        return true;
    case PDX_OPTION_INTEGER:
        if (!pdx_is_number(given) || (given->via.u64 == 0 && !option->takes_zero))
            return pdx_fail_argument(error, "%s must be an integer of at least %d, not %s",
                                     option->name, !option->takes_zero,
                                     pdx_is_number(given) ? "0" : type);
        *value = pdx_min(given->via.u64, PDX_MAX_INTEGER);
        return true;
    case PDX_OPTION_CHOICE:
        return parse_choice(option, given, value, error);
    case PDX_OPTION_SET:
        return parse_set(option, given, value, error);
    default:
        *value = 1;
        return pdx_is_text(given) ||
               pdx_fail_argument(error, "%s must be the 'next' of a page, not %s", option->name,
                                 type);
    }
}

void pdx_option_pack(msgpack_packer *packer, const pdx_option *option, uint64_t value) {
    if (option->type == PDX_OPTION_FLAG)
        pdx_pack_flag(packer, value != 0);
    else if (option->type == PDX_OPTION_CHOICE)
        pdx_pack_text(packer, option->choices[value]);
    else if (option->type == PDX_OPTION_SET && value > 0)
        pack_set(packer, value);
    else if (value > 0)
        msgpack_pack_uint64(packer, value);
    else
        msgpack_pack_nil(packer);
}

static bool parse_entry(pdx_call *call, const msgpack_object_kv *entry, pdx_error *error) {
    const pdx_option *const *options = call->method->options;
    if (!pdx_is_text(&entry->key))
        return pdx_fail_argument(error, "an option's name must be text, not %s",
                                 pdx_type_name(&entry->key));
    pdx_span name = pdx_text_of(&entry->key);
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++) {
        if (!options[i] || !pdx_span_is(name, options[i]->name))
            continue;
        if (i == PDX_AFTER && pdx_is_text(&entry->val))
            call->after = pdx_text_of(&entry->val);
        if (options[i]->type == PDX_OPTION_SET)
            call->set = &entry->val;
        return pdx_option_parse(options[i], &entry->val, &call->options[i], error);
    }
    word_list known = {""};
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++)
        if (options[i])
            add_word(&known, options[i]->name);
    return pdx_fail_argument(error, "%s has no option '%s'; it has %s", call->method->name,
                             PDX_SHOW(name), known.text);
}

static bool parse_options(pdx_call *call, const msgpack_object *options, pdx_error *error) {
    /* Lua cannot tell an empty map from an empty list. */
    if (options->type == MSGPACK_OBJECT_NIL || pdx_is_list_of(options, 0))
        return true;
    if (options->type != MSGPACK_OBJECT_MAP)
        return pdx_fail_argument(error, "the options must be a map, not %s",
                                 pdx_type_name(options));
    for (size_t i = 0; i < options->via.map.size; i++)
        if (!parse_entry(call, &options->via.map.ptr[i], error))
            return false;
    if (call->options[PDX_AFTER] && (!call->options[PDX_PAGE] || call->options[PDX_COUNT_ROWS]))
        return pdx_fail_argument(error, "after needs page, and cannot go with count");
    return true;
}

static bool parse_batch(pdx_call *call, const msgpack_object *batch, pdx_error *error) {
    if (batch->type != MSGPACK_OBJECT_ARRAY)
        return pdx_fail_argument(error, "the batch must be a list of %s, not %s",
                                 call->method->batch, pdx_type_name(batch));
    call->items = batch->via.array.ptr;
    call->item_count = batch->via.array.size;
    return pdx_items_check(call, error);
}

static bool parse_token(pdx_call *call, const msgpack_object *params, size_t count,
                        pdx_error *error) {
    if (count != 1 || !pdx_is_text(params))
        return pdx_fail_argument(error, "%s takes one argument, the token as text",
                                 call->method->name);
    call->token = pdx_text_of(params);
    return true;
}

static bool parse_msgid(pdx_call *call, const msgpack_object *params, size_t count,
                        pdx_error *error) {
    if (count != 1 || !pdx_is_number(params))
        return pdx_fail_argument(error, "%s takes one argument, a request's msgid",
                                 call->method->name);
    call->msgid = params->via.u64;
    return true;
}

static bool parse_params(pdx_call *call, const msgpack_object *params, size_t count,
                         pdx_error *error) {
    const pdx_method *method = call->method;
    if (method->signature == PDX_TAKES_INDEX && count != 1)
        return pdx_fail_argument(error, "%s takes one argument, the index; got %zu", method->name,
                                 count);
    if (method->signature == PDX_TAKES_BATCH && count != 2 && count != 3)
        return pdx_fail_argument(error,
                                 "%s takes the index, a list of %s and perhaps options; got %zu",
                                 method->name, method->batch, count);
    if (method->signature == PDX_TAKES_OPTIONS && count != 1 && count != 2)
        return pdx_fail_argument(error, "%s takes the index and perhaps options; got %zu",
                                 method->name, count);
    if (!pdx_is_text(&params[0]))
        return pdx_fail_argument(error, "the index must be a name, not %s",
                                 pdx_type_name(&params[0]));
    call->index = pdx_text_of(&params[0]);
    if (method->signature == PDX_TAKES_OPTIONS) {
        static const msgpack_object nil = {.type = MSGPACK_OBJECT_NIL};
        call->items = &nil;
        call->item_count = 1;
        return count < 2 || parse_options(call, &params[1], error);
    }
    return (count < 3 || parse_options(call, &params[2], error)) &&
           (count < 2 || parse_batch(call, &params[1], error));
}

bool pdx_call_parse(pdx_call *call, const msgpack_object *method, const msgpack_object *params,
                    pdx_error *error) {
    if (!pdx_is_text(method))
        return pdx_fail_argument(error, "the method must be a name, not %s", pdx_type_name(method));
    *call = (pdx_call){.method = pdx_method_named(pdx_text_of(method))};
    if (!call->method)
        return pdx_fail(error, PDX_UNKNOWN_METHOD, "there is no method '%s'; methods() lists them",
                        PDX_SHOW(pdx_text_of(method)));
    if (params->type != MSGPACK_OBJECT_ARRAY)
        return pdx_fail_argument(error, "params must be a list, not %s", pdx_type_name(params));
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++)
        call->options[i] = call->method->options[i] ? call->method->options[i]->fallback : 0;
    const msgpack_object_array *list = &params->via.array;
    switch (call->method->signature) {
    case PDX_TAKES_NOTHING:
        return list->size == 0 ||
               pdx_fail_argument(error, "%s takes no arguments", call->method->name);
    case PDX_TAKES_TOKEN:
        return parse_token(call, list->ptr, list->size, error);
    case PDX_TAKES_MSGID:
        return parse_msgid(call, list->ptr, list->size, error);
    default:
        return parse_params(call, list->ptr, list->size, error);
    }
}
