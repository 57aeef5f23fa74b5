/*
 * A client of pathdexd, with blocking and pipelined calls. One thread at a time may use a client.
 * An error from the daemon has the status of its code and the message "code: message".
 */
#ifndef PDX_CLIENTS_LIB_CLIENT_H
#define PDX_CLIENTS_LIB_CLIENT_H

#include "protocol/pack.h"

typedef struct pdx_client pdx_client;

/* `address` is HOST:PORT. A daemon may be starting, so a refusal is tried again for `wait_ms`. */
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

typedef struct pdx_response {
    uint64_t msgid;
    bool failed;
    pdx_error error;       /* if it failed */
    msgpack_object result; /* valid until the next pdx_client_receive or pdx_client_wait */
} pdx_response;

/*
 * Waits for the next response, in whatever order they come. It sends meanwhile, so a pipeline of
 * any length cannot deadlock. False only if the connection fails.
 */
bool pdx_client_receive(pdx_client *client, pdx_response *response, pdx_error *error);

/* The blocking call: waits for the result of the one request that is unanswered. */
bool pdx_client_wait(pdx_client *client, msgpack_object *result, pdx_error *error);

/* For a response of a shape that the method does not have. Returns false. */
static inline bool pdx_client_fail_shape(pdx_error *error) {
    return pdx_fail(error, PDX_IO, "the server does not answer as pathdexd does");
}

#endif
