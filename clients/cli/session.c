#include "clients/cli/session.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "index/base/clock.h"
#include "index/formats/io/token_file.h"
#include "index/index.h"

/* Long enough for "pathdexd x.pdx &" on the line before to bind its port. */
enum { CONNECT_WAIT_MS = 2000 };
enum { RETRY_SECONDS = 15 };

bool cli_is_index_file(const char *index) {
    return pdx_span_ends_with(pdx_span_of(index), PDX_INDEX_SUFFIX) || strchr(index, '/');
}

/* The pathdexd beside this program, or else the one in PATH. */
static const char *find_daemon(char *path, size_t size) {
    ssize_t length = readlink("/proc/self/exe", path, size - sizeof "pathdexd");
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    if (slash)
        memcpy(slash + 1, "pathdexd", sizeof "pathdexd");
    return slash && access(path, X_OK) == 0 ? path : "pathdexd";
}

/* It has no other client to protect, so its limits are wide open. */
static pdx_client *start_private(const char *file, const char *threads, pdx_error *error) {
    char path[PATH_MAX];
    const char *argv[16] = {
        find_daemon(path, sizeof path),
        "--stdio",
        "--quiet",
        "--loops=1",
        "--max-request=2G",
        "--max-reply=2G",
        "--max-elements=1000000000",
        "--max-buffers=1T",
        "--timeout-ms=0",
        "--shutdown-ms=0",
    };
    const char **next = argv;
    while (*next)
        next++;
    if (threads) {
        *next++ = "--threads";
        *next++ = threads;
    }
    next[0] = "--";
    next[1] = file;
    return pdx_client_spawn(argv, error);
}

/* The flag's value, or else the variable's, or else NULL. */
static const char *given(const char *value, const char *variable) {
    value = value ? value : getenv(variable);
    return value && value[0] ? value : NULL;
}

static bool keep_first_token(void *context, pdx_role role, pdx_span token, pdx_span indexes,
                             pdx_error *error) {
    char *kept = context;
    (void)indexes;
    (void)error;
    if (kept[0] == 0 && role >= PDX_ROLE_QUERY)
        memcpy(kept, token.data, token.size);
    return true;
}

/* `kept` is zeroed room for the longest. A file that is named wins over $PATHDEX_TOKEN. */
static bool find_token(const pdx_flag *flag, char *kept, const char **token, pdx_error *error) {
    const char *file = given(flag->value, "PATHDEX_TOKEN_FILE");
    *token = file ? kept : given(NULL, "PATHDEX_TOKEN");
    return !file ||
           (pdx_token_file_read(file, keep_first_token, kept, error) &&
            (kept[0] || pdx_fail(error, PDX_BAD_INPUT, "%s: it holds no token for queries", file)));
}

bool cli_seconds(const pdx_flag *flag, uint64_t *seconds, pdx_error *error) {
    return !flag->value ||
           (pdx_parse_number(pdx_span_of(flag->value), seconds) && *seconds <= UINT32_MAX) ||
           pdx_fail_argument(error, "%s must be a whole number of seconds, not '%s'",
                             pdx_flag_spelling(flag).text, flag->value);
}

pdx_client *cli_connect(const pdx_flag *flags, bool reconnects, pdx_error *error) {
    static char kept[PDX_LONGEST_TOKEN + 1]; /* a pipe gives it only once */
    uint64_t seconds = RETRY_SECONDS;
    uint64_t patience = PDX_PATIENCE_MS / 1000;
    pdx_client_options options = {.address = given(flags[CLI_SERVER].value, "PATHDEX_SERVER"),
                                  .token = kept,
                                  .ca_file = given(flags[CLI_TLS_CA].value, "PATHDEX_TLS_CA"),
                                  .wait_ms = CONNECT_WAIT_MS};
    if (flags[CLI_TLS_CA].value && !(options.address && strstr(options.address, "tls://"))) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "--tls-ca needs a server like tls://HOST:PORT");
        return NULL;
    }
    if (!cli_seconds(&flags[CLI_RETRY], &seconds, error) ||
        !cli_seconds(&flags[CLI_PATIENCE], &patience, error) ||
        (!kept[0] && !find_token(&flags[CLI_TOKEN_FILE], kept, &options.token, error)))
        return NULL;
    options.retry_ms = reconnects ? seconds * 1000 : 0;
    pdx_client *client =
        pdx_client_open_patiently(&options, (int)pdx_min(patience * 1000, INT_MAX), error);
    if (!client && error->status == PDX_IO &&
        pdx_span_starts_with(pdx_span_of(error->message), "cannot "))
        pdx_error_set(error, PDX_IO,
                      "%s; start pathdexd, name another with --server, or give a .pdx file as the "
                      "index",
                      error->message);
    return client;
}

static uint64_t number_at(const msgpack_object *map, const char *key) {
    const msgpack_object *value = pdx_map_get(map, key);
    return pdx_is_number(value) ? value->via.u64 : 0;
}

static bool greet(cli_session *session, bool *ready, pdx_error *error) {
    msgpack_object hello;
    pdx_client_request(session->client, "hello", 0, NULL);
    if (!pdx_client_wait(session->client, &hello, error))
        return false;
    const msgpack_object *limits = pdx_map_get(&hello, "limits");
    const msgpack_object *state = pdx_map_get(&hello, "ready");
    session->threads = number_at(&hello, "threads");
    session->max_request = number_at(limits, "max_request");
    session->max_elements = number_at(limits, "max_elements");
    session->max_reply = number_at(limits, "max_reply");
    if (state->type != MSGPACK_OBJECT_BOOLEAN || session->threads == 0)
        return pdx_fail_response_shape(error);
    *ready = state->via.boolean;
    return true;
}

static bool open_session(cli_session *session, const pdx_flag *flags, const char *index,
                         bool until_ready, pdx_error *error) {
    enum { POLL_MS = 20, SILENT_POLLS = 100 };
    *session = (cli_session){0};
    const char *threads = flags[CLI_THREADS].value;
    uint64_t count;
    if (threads && !(pdx_parse_number(pdx_span_of(threads), &count) && count > 0))
        return pdx_fail_argument(error, "--threads must be a number of at least 1, not '%s'",
                                 threads);
    if (threads && !(index && cli_is_index_file(index)))
        cli_say("--threads is for a .pdx file; a shared daemon has its own setting");
    if (index && cli_is_index_file(index)) {
        session->index = pdx_index_name(index);
        if (access(index, R_OK) != 0)
            return pdx_fail_errno(error, "%s: cannot open", index);
        session->client = start_private(index, threads, error);
    } else {
        session->index = pdx_span_of(index ? index : "");
        session->client = cli_connect(flags, true, error);
    }
    bool ready = false;
    for (size_t polls = 0; session->client && greet(session, &ready, error); polls++) {
        if (ready || !until_ready)
            return true;
        if (polls == SILENT_POLLS)
            cli_say("waiting for the daemon to load its indexes");
        pdx_sleep(POLL_MS * PDX_MILLISECOND);
    }
    if (session->client && error->status == PDX_IO &&
        strstr(error->message, "closed the connection"))
        pdx_error_set(error, PDX_IO, "%s; it may have too many clients", error->message);
    return false;
}

bool cli_is_input_file(const char *word) {
    struct stat status;
    return !pdx_span_ends_with(pdx_span_of(word), PDX_INDEX_SUFFIX) && stat(word, &status) == 0 &&
           S_ISREG(status.st_mode);
}

static bool is_served(cli_session *session) {
    pdx_error error;
    pdx_pack_span(pdx_client_request(session->client, "info", 1, NULL), session->index);
    return pdx_client_wait(session->client, &(msgpack_object){0}, &error) ||
           error.status != PDX_NO_INDEX;
}

bool cli_session_open(cli_session *session, const pdx_flag *flags, const char *index,
                      const char *kind, bool until_ready, pdx_error *error) {
    const bool ok = open_session(session, flags, index, until_ready, error);
    if (!index || !kind || !cli_is_input_file(index) ||
        (ok ? is_served(session) : error->status != PDX_IO))
        return ok;
    if (ok)
        pdx_error_set(error, PDX_NO_INDEX, "no_index: the daemon serves none of that name");
    pdx_error_prefix(error,
                     "'%s' is no .pdx file. Build an index first, with 'pathdex build %s %s -o "
                     "NAME.pdx', and give that. As an index",
                     index, kind, index);
    return false;
}

bool cli_session_info(cli_session *session, const char *kind, msgpack_object *info,
                      pdx_error *error) {
    uint64_t msgid;
    pdx_pack_span(pdx_client_request(session->client, "info", 1, &msgid), session->index);
    if (!pdx_client_wait(session->client, info, error))
        return false;
    const msgpack_object *found = pdx_map_get(info, "kind");
    if (!pdx_is_text(found))
        return pdx_fail_response_shape(error);
    return pdx_span_is(pdx_text_of(found), kind) ||
           pdx_fail(error, PDX_WRONG_KIND, "wrong_kind: the kind of '%s' is %s, not %s",
                    PDX_SHOW(session->index), PDX_SHOW(pdx_text_of(found)), kind);
}
