#include "clients/shell/daemon_link.h"

#include "index/base/clock.h"

volatile sig_atomic_t shell_interrupted;

static void interrupt(int signal) {
    (void)signal;
    shell_interrupted = 1;
}

/* Writes go on, as stdio would drop their text. Polls, and connects with a timeout, still end. */
void shell_catch_interrupts(void) {
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt, .sa_flags = SA_RESTART}, NULL);
}

pdx_span shell_text_at(const msgpack_object *map, const char *key) {
    const msgpack_object *value = pdx_map_get(map, key);
    return pdx_is_text(value) ? pdx_text_of(value) : pdx_span_of("");
}

const msgpack_object *shell_find(const msgpack_object *maps, size_t count, pdx_span name) {
    for (size_t i = 0; i < count; i++)
        if (pdx_span_equal(shell_text_at(&maps[i], "name"), name))
            return &maps[i];
    return NULL;
}

bool shell_add_names(pdx_texts *names, const msgpack_object *maps, size_t count, const char *kind,
                     pdx_error *error) {
    for (size_t i = 0; i < count; i++)
        if ((!kind || pdx_span_is(shell_text_at(&maps[i], "kind"), kind)) &&
            !pdx_texts_add(names, shell_text_at(&maps[i], "name"), error))
            return false;
    return true;
}

static void clear_list(shell_list *list) {
    msgpack_unpacked_destroy(&list->unpacked);
    pdx_buffer_free(&list->bytes);
    *list = (shell_list){0};
}

static void wipe(pdx_buffer *token) {
    if (token->size > 0)
        explicit_bzero(token->data, token->size);
    pdx_buffer_free(token);
}

typedef enum outcome { ANSWERED, REFUSED, LOST } outcome;

/* After Ctrl-C, a daemon that does not answer soon loses its connection. */
static outcome exchange(pdx_client *client, const char *method, size_t count, pdx_span params,
                        msgpack_object *result, pdx_error *error) {
    enum { POLL_MS = 50, POLLS_AFTER_CANCEL = 40 };
    uint64_t msgid;
    pdx_response response = {0};
    pdx_pack_write(pdx_client_request(client, method, count, &msgid)->data, params.data,
                   params.size);
    bool has_come = false;
    for (size_t late = 0; !has_come || response.msgid != msgid; late += shell_interrupted != 0) {
        if (late > POLLS_AFTER_CANCEL) {
            pdx_error_set(error, PDX_CANCELLED, "cancelled: the daemon does not answer");
            return LOST;
        }
        if ((late == 1 && !pdx_client_cancel(client, msgid, error)) ||
            !pdx_client_poll(client, POLL_MS, &response, &has_come, error))
            return LOST;
    }
    if (response.failed)
        *error = response.error;
    *result = response.result;
    return response.failed ? REFUSED : ANSWERED;
}

/* A private daemon shares the terminal, so it starts with Ctrl-C blocked. */
static pdx_client *open_client(const shell_daemon *daemon, const char *file, pdx_error *error) {
    msgpack_object role;
    cli_session session = {0};
    bool ok;
    if (file) {
        sigset_t blocked;
        sigset_t old;
        sigemptyset(&blocked);
        sigaddset(&blocked, SIGINT);
        sigprocmask(SIG_BLOCK, &blocked, &old);
        ok = cli_session_open(&session, daemon->flags, file, NULL, true, error);
        sigprocmask(SIG_SETMASK, &old, NULL);
    } else {
        session.client = cli_connect(daemon->flags, false, error);
        ok = session.client && (daemon->token.size == 0 ||
                                exchange(session.client, "auth", 1, pdx_buffer_view(&daemon->token),
                                         &role, error) != LOST);
    }
    if (!ok)
        pdx_client_close(session.client);
    return ok ? session.client : NULL;
}

bool shell_connect(shell_daemon *daemon, const char *file, pdx_error *error) {
    pdx_client *client = open_client(daemon, file, error);
    char *copy = client && file ? pdx_format(error, "%s", file) : NULL;
    if (!client || (file && !copy)) {
        pdx_client_close(client);
        return false;
    }
    pdx_client_close(daemon->client);
    pdx_free(daemon->file);
    daemon->client = client;
    daemon->file = copy;
    clear_list(&daemon->indexes);
    return true;
}

void shell_disconnect(shell_daemon *daemon) {
    pdx_client_close(daemon->client);
    pdx_free(daemon->file);
    wipe(&daemon->token);
    clear_list(&daemon->methods);
    clear_list(&daemon->indexes);
}

static outcome call_once(shell_daemon *daemon, const char *method, size_t count, pdx_span params,
                         msgpack_object *result, pdx_error *error) {
    outcome got = exchange(daemon->client, method, count, params, result, error);
    if (got == LOST) {
        pdx_client_close(daemon->client);
        daemon->client = NULL;
    }
    return got;
}

static bool reconnect(shell_daemon *daemon, pdx_error *error) {
    if (!daemon->client && (daemon->client = open_client(daemon, daemon->file, error)) &&
        daemon->methods.count > 0)
        cli_say("connected again");
    return daemon->client != NULL;
}

bool shell_call(shell_daemon *daemon, const char *method, size_t count, pdx_span params,
                msgpack_object *result, pdx_error *error) {
    enum { LOADING_PAUSE_MS = 50, SILENT_PAUSES = 20 };
    bool probes = pdx_span_is_any(pdx_span_of(method), "ping hello");
    for (size_t losses = 0, pauses = 0; losses < 2 && reconnect(daemon, error);) {
        outcome got = call_once(daemon, method, count, params, result, error);
        bool is_loading = got == REFUSED && error->status == PDX_LOADING && !probes;
        if (shell_interrupted || (got != LOST && !is_loading))
            return got == ANSWERED;
        losses += got == LOST;
        if (is_loading && ++pauses == SILENT_PAUSES)
            cli_say("waiting for the daemon to load its indexes");
        pdx_sleep(is_loading ? LOADING_PAUSE_MS * PDX_MILLISECOND : 0);
    }
    return false;
}

bool shell_authenticate(shell_daemon *daemon, const char *token, msgpack_object *role,
                        pdx_error *error) {
    pdx_buffer packed = {0};
    msgpack_packer packer = pdx_packer(&packed);
    pdx_pack_text(&packer, token);
    bool ok = pdx_buffer_ok(&packed, error) &&
              shell_call(daemon, "auth", 1, pdx_buffer_view(&packed), role, error);
    wipe(ok ? &daemon->token : &packed);
    if (ok)
        daemon->token = packed;
    return ok;
}

static bool copy_list(shell_daemon *daemon, const char *method, shell_list *list,
                      pdx_error *error) {
    msgpack_object result;
    if (!shell_call(daemon, method, 0, pdx_span_of(""), &result, error))
        return false;
    clear_list(list);
    msgpack_packer packer = pdx_packer(&list->bytes);
    msgpack_pack_object(&packer, result);
    if (list->bytes.failed || msgpack_unpack_next(&list->unpacked, list->bytes.data,
                                                  list->bytes.size, NULL) != MSGPACK_UNPACK_SUCCESS)
        return pdx_fail_memory(error);
    list->items = shell_items_of(&list->unpacked.data).ptr;
    list->count = shell_items_of(&list->unpacked.data).size;
    return true;
}

bool shell_refresh_methods(shell_daemon *daemon, pdx_error *error) {
    return copy_list(daemon, "methods", &daemon->methods, error);
}

bool shell_refresh(shell_daemon *daemon, pdx_error *error) {
    return shell_refresh_methods(daemon, error) &&
           copy_list(daemon, "indexes", &daemon->indexes, error);
}

const msgpack_object *shell_index_named(const shell_daemon *daemon, pdx_span name) {
    return shell_find(daemon->indexes.items, daemon->indexes.count, name);
}
