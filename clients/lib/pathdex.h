/*
 * The C client of pathdexd, with blocking and pipelined calls. Link with `pkg-config --libs
 * pathdex`.
 *
 * Params are packed, and results are read, with msgpack-c. A function that can fail returns false
 * or NULL and fills `error`. An error from the daemon has the status of its code, and the message
 * "code: message". One thread at a time may use a client. Nothing here prints, exits or raises a
 * signal.
 *
 * After a fork, the child's first request makes a connection of its own, and the parent's is not
 * disturbed. Requests from before the fork, and a private daemon, stay the parent's.
 */
#ifndef PATHDEX_H
#define PATHDEX_H

#include <msgpack.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "index/base/status.h"

typedef struct pdx_client pdx_client;

/* All zeros is the default daemon, without a token, tried once. The texts are copied. */
typedef struct pdx_client_options {
    /* HOST:PORT, tls://HOST:PORT or unix:PATH. Commas separate replicas, which are tried in turn.
     */
    const char *address;
    const char *token;
    /* The PEM certificates that tls:// trusts, in place of the system's. It always verifies. */
    const char *ca_file;
    /* A daemon may be starting, so the first connection is tried for this long. */
    uint64_t wait_ms;
    /*
     * After a connection is lost, another is tried for this long, and for as long as a daemon is
     * loading. All unanswered requests are then sent again, and each gets one response. With 0, a
     * loss is an error.
     */
    uint64_t retry_ms;
} pdx_client_options;

/* PDX_DENIED for a token that is refused, or a certificate that is not trusted. */
pdx_client *pdx_client_open(const pdx_client_options *options, pdx_error *error);

/*
 * The same with another patience than 5,000 ms. A daemon has that long to take a connection and to
 * greet. After that long a silence, a client that awaits a response asks on a second connection
 * whether the daemon lives. If that is silent as long, the first counts as lost.
 */
pdx_client *pdx_client_open_patiently(const pdx_client_options *options, int patience_ms,
                                      pdx_error *error);

/*
 * For requests that carry the option timeout_ms, which a frozen daemon cannot honour. After that
 * long a silence, a daemon has one second to show that it lives, or the wait fails with
 * PDX_TIMEOUT. 0 turns this off.
 */
void pdx_client_set_timeout(pdx_client *client, uint64_t timeout_ms);

/* As pdx_client_open, with only those two options. */
pdx_client *pdx_client_connect(const char *address, uint64_t wait_ms, pdx_error *error);

/* Starts a private daemon, looked up in PATH. `argv` ends in NULL and includes "--stdio". */
pdx_client *pdx_client_spawn(const char *const *argv, pdx_error *error);

/* Also ends a private daemon. `client` may be NULL. */
void pdx_client_close(pdx_client *client);

/*
 * Queues a request, for which the caller then packs `params` values. Nothing is sent before the
 * next pdx_client_send, pdx_client_receive or pdx_client_wait.
 */
msgpack_packer *pdx_client_request(pdx_client *client, const char *method, size_t params,
                                   uint64_t *msgid);

/* Packs one text. The packer never fails: the next send tells of any lack of memory. */
void pdx_client_pack_text(msgpack_packer *packer, const char *text);

/* Sends as much of the queue as goes without waiting. */
bool pdx_client_send(pdx_client *client, pdx_error *error);

/* Asks the daemon to give up a request. Its response still comes: `cancelled`, unless it was done.
 */
bool pdx_client_cancel(pdx_client *client, uint64_t msgid, pdx_error *error);

typedef struct pdx_response {
    uint64_t msgid;
    bool failed;
    pdx_error error;       /* if it failed */
    msgpack_object result; /* valid until the next call that receives */
} pdx_response;

/*
 * Waits for the next response, in whatever order they come. It sends meanwhile, so a pipeline of
 * any length cannot deadlock. False only if the connection fails for good.
 */
bool pdx_client_receive(pdx_client *client, pdx_response *response, pdx_error *error);

/* The same, but after `timeout_ms` without a byte from the daemon, it returns without a response.
 */
bool pdx_client_poll(pdx_client *client, int timeout_ms, pdx_response *response, bool *has_response,
                     pdx_error *error);

/* The blocking call: waits for the result of the one request that is unanswered. */
bool pdx_client_wait(pdx_client *client, msgpack_object *result, pdx_error *error);

/* The value under a key of a result. Nil if there is none, or if `map` is no map. */
const msgpack_object *pdx_client_field(const msgpack_object *map, const char *key);

#ifdef __cplusplus
}
#endif

#endif
