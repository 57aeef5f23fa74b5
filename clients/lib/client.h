/*
 * A client of pathdexd, with blocking and pipelined calls. One thread at a time may use a client.
 * An error from the daemon has the status of its code and the message "code: message".
 */
#ifndef PDX_CLIENTS_LIB_CLIENT_H
#define PDX_CLIENTS_LIB_CLIENT_H

#include "protocol/pack.h"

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

/* The same with only those two options. */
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

/* Sends as much of the queue as goes without waiting. */
bool pdx_client_send(pdx_client *client, pdx_error *error);

/* Asks the daemon to give up a request. Its response still comes: `cancelled`, unless it was done.
 */
bool pdx_client_cancel(pdx_client *client, uint64_t msgid, pdx_error *error);

typedef struct pdx_response {
    uint64_t msgid;
    bool failed;
    pdx_error error;       /* if it failed */
    msgpack_object result; /* valid until the next pdx_client_receive or pdx_client_wait */
} pdx_response;

/*
 * Waits for the next response, in whatever order they come. It sends meanwhile, so a pipeline of
 * any length cannot deadlock. False only if the connection fails for good.
 */
bool pdx_client_receive(pdx_client *client, pdx_response *response, pdx_error *error);

/* The blocking call: waits for the result of the one request that is unanswered. */
bool pdx_client_wait(pdx_client *client, msgpack_object *result, pdx_error *error);

/* For a response of a shape that the method does not have. Returns false. */
static inline bool pdx_client_fail_shape(pdx_error *error) {
    return pdx_fail(error, PDX_IO, "the server does not answer as pathdexd does");
}

#endif
