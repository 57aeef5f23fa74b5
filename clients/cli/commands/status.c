/* pathdex status: whether the daemon is ready, and what it serves. */
#include "clients/cli/json.h"
#include "clients/cli/session.h"
#include "index/base/clock.h"

enum { WAIT = CLI_SESSION_FLAG_COUNT, TIMEOUT };
enum { POLL_MS = 50 };

typedef struct report {
    pdx_buffer text;
    bool json;
    bool is_ready;
    char state[sizeof(pdx_excerpt)];
} report;

/* A line for each of the keys that the map has, which end in NULL. */
static void add_lines(pdx_buffer *text, const msgpack_object *map, const char *const *keys) {
    for (; *keys; keys++) {
        if (pdx_map_get(map, *keys)->type == MSGPACK_OBJECT_NIL)
            continue;
        pdx_buffer_text(text, *keys);
        pdx_buffer_put(text, '\t');
        cli_tsv_value(text, pdx_map_get(map, *keys));
        pdx_buffer_put(text, '\n');
    }
}

static void add_indexes(pdx_buffer *text, const msgpack_object *list) {
    static const char *const keys[] = {"name", "kind", "memory_bytes", "checksum", "error"};
    for (size_t i = 0; list->type == MSGPACK_OBJECT_ARRAY && i < list->via.array.size; i++) {
        pdx_buffer_text(text, "index");
        for (size_t k = 0; k < PDX_COUNT(keys); k++) {
            const msgpack_object *value = pdx_map_get(&list->via.array.ptr[i], keys[k]);
            if (value->type != MSGPACK_OBJECT_NIL) {
                pdx_buffer_put(text, '\t');
                cli_tsv_value(text, value);
            }
        }
        pdx_buffer_put(text, '\n');
    }
}

/* In JSON, the whole result goes under the method's name. */
static bool fetch(pdx_client *client, const char *method, report *out, msgpack_object *result,
                  pdx_error *error) {
    pdx_client_request(client, method, 0, NULL);
    if (!pdx_client_wait(client, result, error))
        return false;
    if (out->json) {
        pdx_buffer_put(&out->text, out->text.size > 0 ? ',' : '{');
        cli_json_string(&out->text, pdx_span_of(method));
        pdx_buffer_put(&out->text, ':');
        cli_json_write(&out->text, result);
    }
    return true;
}

/* It shows what the client's role may see. */
static bool describe(pdx_client *client, report *out, pdx_error *error) {
    msgpack_object result;
    if (!fetch(client, "hello", out, &result, error))
        return false;
    const msgpack_object *ready = pdx_map_get(&result, "ready");
    const msgpack_object *state = pdx_map_get(&result, "state");
    const msgpack_object *role = pdx_map_get(&result, "role");
    bool is_loaded = ready->type == MSGPACK_OBJECT_BOOLEAN && ready->via.boolean;
    bool is_admin = pdx_is_text(role) && pdx_span_is(pdx_text_of(role), "admin");
    bool is_anonymous = pdx_is_text(role) && pdx_span_is(pdx_text_of(role), "none");
    pdx_escape(pdx_is_text(state) ? pdx_text_of(state)
                                  : pdx_span_of(is_loaded ? "ready" : "loading"),
               out->state, sizeof out->state);
    out->is_ready = strcmp(out->state, "ready") == 0;
    if (!out->json)
        add_lines(&out->text, &result, (const char *const[]){"state", "version", "role", NULL});
    if (is_admin && !fetch(client, "stats", out, &result, error))
        return false;
    if (is_admin && !out->json)
        add_lines(&out->text, &result,
                  (const char *const[]){"uptime_seconds", "clients", "queries", "requests",
                                        "resident_bytes", "reloads", "failed_reloads", NULL});
    if (is_loaded && !is_anonymous && !fetch(client, "indexes", out, &result, error))
        return false;
    if (out->json)
        pdx_buffer_text(&out->text, "}\n");
    else
        add_indexes(&out->text, &result);
    return true;
}

static bool look(const pdx_flag *flags, report *out, pdx_error *error) {
    pdx_client *client = cli_connect(flags, false, error);
    out->text.size = 0;
    bool ok = client && describe(client, out, error);
    pdx_client_close(client);
    return ok;
}

static bool report_status(const pdx_flag *flags, uint64_t seconds, pdx_error *error) {
    report out = {.json = flags[CLI_JSON].value != NULL};
    uint64_t start = pdx_now();
    bool seen;
    for (;; pdx_sleep(POLL_MS * PDX_MILLISECOND)) {
        seen = look(flags, &out, error);
        bool may_change = seen ? !out.is_ready : error->status == PDX_IO;
        if (!may_change || (pdx_now() - start) / PDX_SECOND >= seconds)
            break;
    }
    bool ok =
        seen && cli_write(&out.text, error) &&
        (out.is_ready || pdx_fail(error, PDX_LOADING, "the daemon is %s, not ready", out.state));
    pdx_buffer_free(&out.text);
    return ok;
}

static cli_exit run_status(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {
        CLI_SESSION_FLAGS,
        {"wait", 0, NULL, "wait until the daemon is there and ready", NULL},
        {"timeout", 0, "SECONDS", "wait, and fail after this long", NULL},
    };
    cli_operands none;
    cli_exit status;
    pdx_error error;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 0, 0, &none, &status))
        return status;
    uint64_t seconds = flags[WAIT].value ? UINT64_MAX : 0;
    if (!cli_seconds(&flags[TIMEOUT], &seconds, &error))
        return cli_usage_error(command, "%s", error.message);
    /* A frozen daemon takes twice the patience to find out. */
    if (!flags[CLI_PATIENCE].value && flags[TIMEOUT].value &&
        seconds * 1000 < 2UL * PDX_PATIENCE_MS)
        flags[CLI_PATIENCE].value = "1";
    return cli_finish(report_status(flags, seconds, &error), &error);
}

const cli_command cli_status = {
    .name = "status",
    .operands = "[options]",
    .summary = "Show the daemon's state and indexes, and succeed if it is ready",
    .example = "--wait --timeout 600",
    .run = run_status,
};
