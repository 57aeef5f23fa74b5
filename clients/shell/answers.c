/* Calls a method, follows its pages, and lays each answer out as rows. */
#include "clients/cli/json.h"
#include "clients/shell/internal.h"
#include "clients/shell/method_examples.h"
#include "index/base/clock.h"

typedef struct printer {
    shell_table table;
    const char *columns;
    const pdx_span *label;      /* of the item, where there are several */
    const msgpack_object *leaf; /* of a query tree, or NULL */
    uint64_t waited;
} printer;

static printer printer_for(const shell *state, const char *method) {
    return (printer){.table = {.mode = state->mode, .pauses = state->is_interactive},
                     .columns = shell_guide_to(pdx_span_of(method)).columns};
}

static void add_map(printer *out, const msgpack_object *map) {
    pdx_span keys = pdx_span_of(out->columns ? out->columns : "");
    for (size_t i = 0; i < map->via.map.size; i++) {
        const msgpack_object_kv *entry = &map->via.map.ptr[i];
        pdx_span key = pdx_is_text(&entry->key) ? pdx_text_of(&entry->key) : pdx_span_of("");
        if (keys.size == 0 || pdx_span_is_any(key, keys.data))
            shell_table_value(&out->table, key, &entry->val);
    }
}

/* A list is spread over the columns, unless it is to be `whole`. */
static void add_row(printer *out, const msgpack_object *row, bool whole) {
    pdx_span names = pdx_span_of(out->columns ? out->columns : "answer");
    if (out->label)
        shell_table_text(&out->table, "query", *out->label);
    if (out->leaf)
        shell_table_value(&out->table, pdx_span_of("leaf"), out->leaf);
    if (row->type == MSGPACK_OBJECT_MAP)
        add_map(out, row);
    else if (row->type != MSGPACK_OBJECT_ARRAY || whole)
        shell_table_value(&out->table, pdx_span_word(&names), row);
    for (size_t i = 0; !whole && i < shell_items_of(row).size; i++)
        shell_table_value(&out->table, pdx_span_word(&names), &row->via.array.ptr[i]);
    shell_table_end_row(&out->table);
}

static void add_rows(printer *out, const msgpack_object *answer, bool is_list) {
    if (!is_list)
        add_row(out, answer, true);
    for (size_t i = 0; is_list && i < shell_items_of(answer).size; i++)
        add_row(out, &answer->via.array.ptr[i], false);
}

static void add_answer(printer *out, const shell_request *request, const msgpack_object *answer) {
    if (pdx_id_of(request->method) != PDX_METHOD_PATHS_FIND) {
        add_rows(out, answer, request->is_paged);
        return;
    }
    for (size_t i = 0; i < shell_items_of(answer).size; i++) {
        const msgpack_object leaf = {MSGPACK_OBJECT_POSITIVE_INTEGER, {.u64 = i}};
        out->leaf = &leaf;
        add_rows(out, &answer->via.array.ptr[i], request->is_paged);
        out->leaf = NULL;
    }
}

static bool print_answers(printer *out, const shell_request *request, const msgpack_object *answers,
                          pdx_error *error) {
    size_t items = request->labels.ends.count;
    if (out->table.mode == SHELL_JSON)
        return cli_json_print(answers, error);
    if (request->method->signature != PDX_TAKES_BATCH)
        add_answer(out, request, answers);
    else if (!pdx_is_list_of(answers, items))
        return pdx_fail_response_shape(error);
    for (size_t i = 0; i < items; i++) {
        pdx_span label = pdx_texts_at(&request->labels, i);
        out->label = items > 1 ? &label : NULL;
        add_answer(out, request, &answers->via.array.ptr[i]);
        out->label = NULL;
    }
    return shell_table_flush(&out->table, error);
}

static bool timed_call(shell *state, printer *out, const char *method, size_t count,
                       pdx_span params, msgpack_object *result, pdx_error *error) {
    uint64_t start = pdx_now();
    bool ok = shell_call(&state->daemon, method, count, params, result, error);
    out->waited += pdx_now() - start;
    return ok;
}

/* The time is that of the calls, without that of printing or of waiting for a key. */
static bool finish(printer *out, bool ok) {
    const shell_table *table = &out->table;
    if (ok && table->mode == SHELL_TABLE)
        printf("(%s%zu row%s, %.2f ms)\n", table->is_stopped ? "stopped after " : "", table->rows,
               table->rows == 1 ? "" : "s", (double)out->waited / PDX_MILLISECOND);
    else if (ok && table->is_stopped)
        cli_say("stopped after %zu rows", table->rows);
    shell_table_free(&out->table);
    return ok;
}

/* `after` is packed, or empty for the first page. */
static void pack_params(const shell_request *request, size_t page, const pdx_buffer *after,
                        pdx_buffer *params) {
    msgpack_packer packer = pdx_packer(params);
    params->size = 0;
    pdx_buffer_span(params, pdx_buffer_view(&request->head));
    msgpack_pack_map(&packer, request->option_count + (page > 0) + (after->size > 0));
    pdx_buffer_span(params, pdx_buffer_view(&request->options));
    if (page > 0)
        pdx_pack_number_entry(&packer, "page", page);
    if (after->size > 0)
        pdx_pack_text(&packer, "after");
    pdx_buffer_span(params, pdx_buffer_view(after));
}

/* JSON is one value for a query, so it is not paged. */
bool shell_ask(shell *state, const shell_request *request, pdx_error *error) {
    enum { FOR_SCREENS = 500, FOR_ALL = 20000 };
    const pdx_method *method = request->method;
    printer out = printer_for(state, method->name);
    pdx_buffer params = {0};
    pdx_buffer after = {0};
    bool pages = request->is_paged && state->mode != SHELL_JSON;
    bool ok;
    out.columns = request->counts ? "count" : out.columns;
    do {
        msgpack_object result = {0};
        pack_params(request,
                    !pages             ? 0
                    : out.table.pauses ? FOR_SCREENS
                                       : FOR_ALL,
                    &after, &params);
        ok = (!shell_interrupted ||
              pdx_fail(error, PDX_CANCELLED, "cancelled: the answer is not whole")) &&
             pdx_buffer_ok(&params, error) &&
             timed_call(state, &out, method->name, method->signature == PDX_TAKES_BATCH ? 3 : 2,
                        pdx_buffer_view(&params), &result, error) &&
             print_answers(&out, request, pages ? pdx_map_get(&result, "items") : &result, error);
        const msgpack_object *next = pdx_map_get(&result, "next");
        msgpack_packer packer = pdx_packer(&after);
        after.size = 0;
        if (ok && pages && next->type != MSGPACK_OBJECT_NIL)
            msgpack_pack_object(&packer, *next);
        ok = ok && pdx_buffer_ok(&after, error);
    } while (ok && after.size > 0 && !out.table.is_stopped);
    pdx_buffer_free(&params);
    pdx_buffer_free(&after);
    return finish(&out, ok);
}

bool shell_ask_plainly(shell *state, const char *method, size_t count, pdx_span params,
                       pdx_error *error) {
    printer out = printer_for(state, method);
    msgpack_object result;
    if (!timed_call(state, &out, method, count, params, &result, error))
        return finish(&out, false);
    if (state->mode == SHELL_JSON)
        return finish(&out, cli_json_print(&result, error));
    msgpack_object_array items = shell_items_of(&result);
    if (result.type != MSGPACK_OBJECT_MAP)
        add_rows(&out, &result,
                 result.type == MSGPACK_OBJECT_ARRAY &&
                     (items.size == 0 || items.ptr[0].type == MSGPACK_OBJECT_MAP));
    for (size_t i = 0; result.type == MSGPACK_OBJECT_MAP && i < result.via.map.size; i++) {
        shell_table_value(&out.table, pdx_span_of("key"), &result.via.map.ptr[i].key);
        shell_table_value(&out.table, pdx_span_of("value"), &result.via.map.ptr[i].val);
        shell_table_end_row(&out.table);
    }
    return finish(&out, shell_table_flush(&out.table, error));
}
