/* The shell's daemon: the connection, which it mends, and what the daemon says that it has. */
#ifndef PDX_SHELL_DAEMON_LINK_H
#define PDX_SHELL_DAEMON_LINK_H

#include <signal.h>

#include "clients/cli/session.h"
#include "index/base/names.h"

/* From then on Ctrl-C sets the flag, and ends whatever call is waiting. */
void shell_catch_interrupts(void);
extern volatile sig_atomic_t shell_interrupted;

/* A copy of a result that is a list. All zeros is an empty one. */
typedef struct shell_list {
    pdx_buffer bytes;
    msgpack_unpacked unpacked;
    const msgpack_object *items;
    size_t count;
} shell_list;

/* Set `flags`, and leave the rest zero. */
typedef struct shell_daemon {
    const pdx_flag *flags; /* CLI_SESSION_FLAGS */
    pdx_client *client;    /* NULL while there is no connection */
    char *file;            /* of a private daemon, or NULL for the shared one */
    pdx_buffer token;      /* that was typed, packed, for the next connection */
    shell_list methods, indexes;
} shell_daemon;

/*
 * To the shared daemon, or with `file` to a private one, whose indexes are unknown until a refresh.
 * A failure leaves all as it was.
 */
bool shell_connect(shell_daemon *daemon, const char *file, pdx_error *error);
void shell_disconnect(shell_daemon *daemon);

/*
 * Calls a method with `count` packed params. Ctrl-C cancels it, and a lost connection is made again
 * once. The result is valid until the next call.
 */
bool shell_call(shell_daemon *daemon, const char *method, size_t count, pdx_span params,
                msgpack_object *result, pdx_error *error);

bool shell_authenticate(shell_daemon *daemon, const char *token, msgpack_object *role,
                        pdx_error *error);

/* Asks for the methods and the indexes again. What the daemon does not give stays as it was. */
bool shell_refresh(shell_daemon *daemon, pdx_error *error);

/* Only the methods, which a daemon also lists while it loads. */
bool shell_refresh_methods(shell_daemon *daemon, pdx_error *error);

/* What the last refresh said of the index of that name, or NULL. */
const msgpack_object *shell_index_named(const shell_daemon *daemon, pdx_span name);

/* The text under a key of a map, or an empty one. */
pdx_span shell_text_at(const msgpack_object *map, const char *key);

/* The map of a list that has that "name", or NULL. */
const msgpack_object *shell_find(const msgpack_object *maps, size_t count, pdx_span name);

/* Adds the "name" of each map, but for those whose "kind" is not `kind`, unless that is NULL. */
bool shell_add_names(pdx_texts *names, const msgpack_object *maps, size_t count, const char *kind,
                     pdx_error *error);

/* A list's items, or none if it is no list. */
static inline msgpack_object_array shell_items_of(const msgpack_object *list) {
    return list->type == MSGPACK_OBJECT_ARRAY ? list->via.array : (msgpack_object_array){0};
}

#endif
