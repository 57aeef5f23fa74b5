/* The socket under a client: TCP or Unix to a daemon, or a socket pair to a private one. */
#ifndef PDX_CLIENTS_LIB_TRANSPORT_H
#define PDX_CLIENTS_LIB_TRANSPORT_H

#include <sys/socket.h>
#include <sys/types.h>

#include "index/base/error.h"

/* How long a daemon gets to take a connection, and for each step of a greeting. */
enum { PDX_CONNECT_MS = 10000 };

typedef struct pdx_transport {
    int socket;  /* blocking */
    pid_t child; /* or 0 */
} pdx_transport;

/* To one address. A failure is tried again for `wait_ms`. */
bool pdx_transport_connect(pdx_transport *transport, const char *address, uint64_t wait_ms,
                           pdx_error *error);

/* As pdx_client_spawn. */
bool pdx_transport_spawn(pdx_transport *transport, const char *const *argv, pdx_error *error);

void pdx_transport_close(pdx_transport *transport);

#endif
