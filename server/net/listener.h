/* A socket that the daemon listens on: TCP or Unix. */
#ifndef PDX_SERVER_NET_LISTENER_H
#define PDX_SERVER_NET_LISTENER_H

#include "server/net/connection.h"

/* All zeros is one that is not open. */
typedef struct pdx_listener {
    /* The owner sets these four. `on_client` takes over the socket, which does not block. */
    void (*on_client)(void *context, const pdx_arrival *arrival);
    void *context;
    const char *flag; /* that gives its address */
    bool shares_port; /* with another listener */

    pdx_address_name name;
    bool is_exposed; /* beyond loopback */
    int socket;
    uv_poll_t poll;
    uv_timer_t pause;
    bool is_open, is_starved;
    /* Of a Unix socket. */
    struct sockaddr_un local;
    ino_t inode;
} pdx_listener;

/* Close it whether this succeeds or not. */
bool pdx_listener_open(pdx_listener *listener, uv_loop_t *loop, const pdx_address *address,
                       const pdx_snapshot *snapshot, pdx_error *error);

void pdx_listener_close(pdx_listener *listener);

#endif
