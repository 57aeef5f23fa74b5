/* The daemon that a client command talks to: a shared one, or a private one for a .pdx file. */
#ifndef PDX_CLIENTS_CLI_SESSION_H
#define PDX_CLIENTS_CLI_SESSION_H

#include "clients/cli/cli.h"
#include "clients/lib/client.h"

#define CLI_SESSION_FLAGS                                                                          \
    CLI_HELP_FLAG,                                                                                 \
        {"server", 0, "HOST:PORT", "the daemon (default: $PATHDEX_SERVER, or 127.0.0.1:7739)",     \
         NULL},                                                                                    \
        {"token_file", 0, "FILE", "holds the token (default: $PATHDEX_TOKEN_FILE)", NULL},         \
        {"tls_ca", 0, "FILE", "the certificates that tls:// trusts (default: $PATHDEX_TLS_CA)",    \
         NULL},                                                                                    \
        {"retry", 0, "SECONDS", "how long to reconnect to a daemon that is lost (default 15)",     \
         NULL},                                                                                    \
        {"patience", 0, "SECONDS", "how long a daemon may give no sign of life (default 5)",       \
         NULL},                                                                                    \
        {"output", 'o', "FILE", "write to this file, once all has succeeded", NULL},               \
        {"threads", 't', "N", "workers for a .pdx file (default: one for each core)", NULL}, {     \
        "json", 0, NULL, "print JSON, one value a line", NULL                                      \
    }

typedef struct cli_session {
    pdx_client *client;
    pdx_span index; /* its name at the daemon */
    /* From hello(). */
    uint64_t threads, max_request, max_elements, max_reply;
} cli_session;

/* A client of the shared daemon that the flags or the environment name. */
pdx_client *cli_connect(const pdx_flag *flags, bool reconnects, pdx_error *error);

/* Leaves `seconds` as it is unless the flag is given. */
bool cli_seconds(const pdx_flag *flag, uint64_t *seconds, pdx_error *error);

/* Whether an INDEX argument is a file, and not the name of an index at a daemon. */
bool cli_is_index_file(const char *index);

/* Whether it names a file that is not called like an index. */
bool cli_is_input_file(const char *word);

/*
 * `index` and its `kind` may be NULL. With `until_ready` it waits while the daemon loads. Close the
 * client whether this succeeds or not.
 */
bool cli_session_open(cli_session *session, const pdx_flag *flags, const char *index,
                      const char *kind, bool until_ready, pdx_error *error);

/* The `info` of the session's index, which must be of that kind. Valid until the next call. */
bool cli_session_info(cli_session *session, const char *kind, msgpack_object *info,
                      pdx_error *error);

#endif
