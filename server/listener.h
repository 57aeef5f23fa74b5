/* The daemon's TCP port. */
#ifndef PDX_SERVER_LISTENER_H
#define PDX_SERVER_LISTENER_H

#include "server/connection.h"

/* All zeros is one that is not open. */
typedef struct pdx_listener {
    uv_tcp_t socket;
    pdx_connections *connections;
    size_t max_clients;
    bool open, full;
} pdx_listener;

/* Binds the configured address and logs it. */
bool pdx_listener_open(pdx_listener *listener, pdx_connections *connections, pdx_error *error);

void pdx_listener_close(pdx_listener *listener);

#endif
