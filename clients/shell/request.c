/* Turns the words after a query's method into its index, batch and options. */
#include <unistd.h>

#include "clients/cli/input/tree_query.h"
#include "clients/cli/json.h"
#include "clients/cli/spelling.h"
#include "clients/shell/internal.h"

static bool is_name(pdx_span text) {
    for (size_t i = 0; i < text.size; i++)
        if (!pdx_is_one_of(text.data[i], "abcdefghijklmnopqrstuvwxyz_-"))
            return false;
    return text.size > 0;
}

static bool pack_option(shell_request *request, const msgpack_object *option, const char *value,
                        pdx_error *error) {
    pdx_span name = shell_text_at(option, "name");
    msgpack_packer packer = pdx_packer(&request->options);
    bool is_on = strcmp(value, "true") == 0;
    if (pdx_span_is_any(name, "page after"))
        return pdx_fail_argument(error, "the shell follows pages itself; 'call' gives single ones");
    request->counts |= pdx_span_is(name, "count") && is_on;
    request->has_ids |= pdx_span_is(name, "ids") && is_on;
    request->has_patterns |= pdx_span_is(name, "patterns");
    request->option_count++;
    pdx_pack_span(&packer, name);
    bool is_list = pdx_span_is(name, "graphs") && value[0] != '[';
    char *json = pdx_format(error, is_list ? "[%s]" : "%s", value);
    bool ok =
        json && (cli_json_pack(&packer, json, error) || pdx_fail_in(error, "%s", PDX_SHOW(name)));
    pdx_free(json);
    return ok;
}

static const msgpack_object *find_option(const msgpack_object *listed, pdx_span written,
                                         pdx_error *error) {
    msgpack_object_array options = shell_items_of(pdx_map_get(listed, "options"));
    char name[64];
    size_t size = pdx_min(written.size, sizeof name);
    for (size_t i = 0; i < size; i++)
        name[i] = (char)(written.data[i] == '-' ? '_' : written.data[i]);
    const msgpack_object *option = shell_find(options.ptr, options.size, (pdx_span){name, size});
    pdx_texts names = {0};
    if (!option && shell_add_names(&names, options.ptr, options.size, NULL, error))
        cli_fail_unknown("option", written, &names,
                         "'help' and the method lists them, and quotes make a word plain text",
                         error);
    pdx_texts_free(&names);
    return option;
}

/* `-l` is as on the command line. It would otherwise pass for a sequence without matches. */
static shell_word spelled_out(const shell_request *request, shell_word word) {
    const pdx_method_id id = pdx_id_of(request->method);
    if ((id == PDX_METHOD_MEM_FIND || id == PDX_METHOD_MEM_ALIGN) && !word.is_quoted &&
        strcmp(word.text, "-l") == 0)
        word.text = "--min_length";
    return word;
}

/* Takes name=value, --name=value, --name value and --flag, and leaves the other words. */
static bool take_options(shell_request *request, const msgpack_object *listed,
                         shell_arguments arguments, shell_word_list *others, pdx_error *error) {
    for (size_t i = 0; i < arguments.count; i++) {
        shell_word word = spelled_out(request, arguments.words[i]);
        bool is_dashed = strncmp(word.text, "--", 2) == 0;
        const char *start = word.text + (is_dashed ? 2 : 0);
        const char *equals = strchr(start, '=');
        pdx_span name = equals ? pdx_span_between(start, equals) : pdx_span_of(start);
        if (word.is_quoted || !is_name(name) || !(is_dashed || equals)) {
            if (!pdx_push(others, word, error))
                return false;
            continue;
        }
        const msgpack_object *option = find_option(listed, name, error);
        if (!option)
            return false;
        bool takes_next = !equals && pdx_map_get(option, "default")->type != MSGPACK_OBJECT_BOOLEAN;
        if (takes_next && ++i == arguments.count)
            return pdx_fail_argument(error, "--%s needs a value", PDX_SHOW(name));
        if (!pack_option(request, option,
                         equals       ? equals + 1
                         : takes_next ? arguments.words[i].text
                                      : "true",
                         error))
            return false;
    }
    return true;
}

static bool is_of_kind(const shell *state, const char *name, const char *kind) {
    const msgpack_object *index = shell_index_named(&state->daemon, pdx_span_of(name));
    return index && pdx_span_is(shell_text_at(index, "kind"), kind);
}

static void set_index(shell_request *request, const shell *state, pdx_span name) {
    msgpack_packer packer = pdx_packer(&request->head);
    const msgpack_object *info = shell_index_named(&state->daemon, name);
    const msgpack_object *linkages = info ? pdx_map_get(info, "linkages") : NULL;
    pdx_pack_span(&packer, name);
    request->has_linkages =
        linkages && linkages->type == MSGPACK_OBJECT_BOOLEAN && linkages->via.boolean;
}

/* Another that the first word names, the one in use, or the only one of the kind. */
static bool choose_index(shell_request *request, const shell *state, shell_arguments *words,
                         pdx_error *error) {
    const pdx_method *method = request->method;
    const shell_list *indexes = &state->daemon.indexes;
    if (words->count > (method->signature == PDX_TAKES_BATCH) && !words->words[0].is_quoted &&
        is_of_kind(state, words->words[0].text, method->kind) &&
        !(state->index && method->signature == PDX_TAKES_BATCH &&
          strcmp(state->index, words->words[0].text) == 0)) {
        set_index(request, state, pdx_span_of(words->words[0].text));
        *words = shell_skip(*words, 1);
        return true;
    }
    pdx_texts names = {0};
    bool ok = shell_add_names(&names, indexes->items, indexes->count, method->kind, error);
    if (state->index && (names.ends.count != 1 || is_of_kind(state, state->index, method->kind)))
        set_index(request, state, pdx_span_of(state->index));
    else if (names.ends.count == 1)
        set_index(request, state, pdx_texts_at(&names, 0));
    else
        ok = ok && pdx_fail_argument(error,
                                     names.ends.count > 0
                                         ? "there are several %s indexes; choose one with 'use'"
                                         : "the daemon has no %s index",
                                     method->kind);
    pdx_texts_free(&names);
    return ok;
}

static bool is_number(shell_word word, uint64_t *number) {
    return !word.is_quoted && pdx_parse_number(pdx_span_of(word.text), number);
}

/* A range is two numbers, or one pattern. */
size_t shell_item_size(pdx_item_type type, shell_arguments words) {
    size_t size = 0;
    uint64_t number;
    switch (type) {
    case PDX_ITEM_TEXTS:
    case PDX_ITEM_VERTICES:
        return words.count;
    case PDX_ITEM_TWO_NODES:
    case PDX_ITEM_TWO_VERTICES:
        return 2;
    case PDX_ITEM_STRETCH:
        return 3;
    case PDX_ITEM_TWO_STRINGS:
        return 4;
    case PDX_ITEM_TWO_RANGES:
        for (size_t range = 0; range < 2; range++)
            size += size < words.count && is_number(words.words[size], &number) ? 2 : 1;
        return size;
    default:
        return 1;
    }
}

bool shell_pack_item(shell_request *request, shell_arguments item, msgpack_packer *packer,
                     pdx_error *error) {
    pdx_item_type type = request->method->item_type;
    const pdx_node_labelled_options reading = {.linkages =
                                                   type == PDX_ITEM_TREE && request->has_linkages,
                                               .is_motif = type == PDX_ITEM_MOTIF};
    if (type == PDX_ITEM_TREE || type == PDX_ITEM_MOTIF)
        return cli_pack_typed_tree(packer, item.words[0].text, reading, error);
    bool takes_patterns =
        type == PDX_ITEM_NODE || type == PDX_ITEM_TWO_NODES || type == PDX_ITEM_TWO_RANGES;
    bool takes_numbers =
        takes_patterns || type == PDX_ITEM_NUMBER || type == PDX_ITEM_STRETCH || request->has_ids;
    if (item.count > 1 || type == PDX_ITEM_TEXTS || type == PDX_ITEM_VERTICES)
        msgpack_pack_array(packer, item.count);
    for (size_t i = 0; i < item.count; i++) {
        uint64_t number;
        if (takes_numbers && is_number(item.words[i], &number)) {
            msgpack_pack_uint64(packer, number);
            continue;
        }
        pdx_pack_text(packer, item.words[i].text);
        if (takes_patterns && !request->has_patterns) {
            msgpack_packer options = pdx_packer(&request->options);
            pdx_pack_text(&options, "patterns");
            pdx_pack_flag(&options, request->has_patterns = true);
            request->option_count++;
        }
    }
    return true;
}

/* The commands read such a file, so whoever knows them expects that here too. */
static void note_file(shell_word word) {
    if (!word.is_quoted && strlen(word.text) > 2 && strchr(word.text, '.') &&
        access(word.text, R_OK) == 0)
        cli_say("note: '%s' is taken as it is written; the shell reads no files of queries",
                PDX_SHOW(pdx_span_of(word.text)));
}

static bool pack_batch(shell_request *request, shell_arguments words, pdx_error *error) {
    const pdx_method *method = request->method;
    pdx_buffer items = {0};
    pdx_buffer label = {0};
    msgpack_packer packer = pdx_packer(&items);
    bool ok = true;
    do {
        size_t size = pdx_max(shell_item_size(method->item_type, words), 1);
        if (size > words.count) {
            ok = pdx_fail_argument(error,
                                   "%s takes %s, and a word is missing; 'help %s' has an example",
                                   method->name, method->batch, method->name);
            break;
        }
        if (size == 1)
            note_file(words.words[0]);
        label.size = 0;
        for (size_t i = 0; i < size; i++) {
            pdx_buffer_text(&label, i > 0 ? " " : "");
            pdx_buffer_text(&label, words.words[i].text);
        }
        ok = shell_pack_item(request, (shell_arguments){words.words, size}, &packer, error) &&
             pdx_buffer_ok(&label, error) &&
             pdx_texts_add(&request->labels, pdx_buffer_view(&label), error);
        words = shell_skip(words, size);
    } while (ok && words.count > 0);
    packer = pdx_packer(&request->head);
    msgpack_pack_array(&packer, request->labels.ends.count);
    pdx_buffer_span(&request->head, pdx_buffer_view(&items));
    ok = ok && pdx_buffer_ok(&items, error);
    pdx_buffer_free(&items);
    pdx_buffer_free(&label);
    return ok;
}

bool shell_request_begin(shell_request *request, const shell *state, const msgpack_object *listed,
                         shell_arguments *arguments, pdx_error *error) {
    shell_word_list *others = &request->others;
    if (!pdx_reserve(others, 1, error) || !take_options(request, listed, *arguments, others, error))
        return false;
    *arguments = (shell_arguments){others->items, others->count};
    request->is_paged = request->method->options[PDX_PAGE] && !request->counts;
    return choose_index(request, state, arguments, error);
}

bool shell_request_parse(shell_request *request, const shell *state, const msgpack_object *listed,
                         shell_arguments words, pdx_error *error) {
    const pdx_method *method = request->method;
    return shell_request_begin(request, state, listed, &words, error) &&
           (method->signature == PDX_TAKES_BATCH
                ? pack_batch(request, words, error)
                : words.count == 0 ||
                      pdx_fail_argument(error, "%s takes only options, not '%s'", method->name,
                                        PDX_SHOW(pdx_span_of(words.words[0].text)))) &&
           pdx_buffer_ok(&request->head, error) && pdx_buffer_ok(&request->options, error);
}

void shell_request_free(shell_request *request) {
    pdx_buffer_free(&request->head);
    pdx_buffer_free(&request->options);
    pdx_texts_free(&request->labels);
    pdx_free(request->others.items);
}
