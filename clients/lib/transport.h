/* The socket under a client: TCP or Unix to a daemon, or a socket pair to a private one. */
#ifndef PDX_CLIENTS_LIB_TRANSPORT_H
#define PDX_CLIENTS_LIB_TRANSPORT_H

#include <sys/socket.h>
#include <sys/types.h>

#include "index/base/error.h"

typedef struct pdx_transport {
    int socket;  /* blocking */
    pid_t child; /* or 0 */
} pdx_transport;

/* To one address. The daemon has `patience_ms` to take the connection. */
bool pdx_transport_connect(pdx_transport *transport, const char *address, int patience_ms,
                           pdx_error *error);

/* As pdx_client_spawn. */
bool pdx_transport_spawn(pdx_transport *transport, const char *const *argv, pdx_error *error);

void pdx_transport_close(pdx_transport *transport);

#endif
