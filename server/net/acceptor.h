/* Where clients come in: the listeners, the limit on clients, and sharing them among the loops. */
#ifndef PDX_SERVER_NET_ACCEPTOR_H
#define PDX_SERVER_NET_ACCEPTOR_H

#include "server/net/event_loop.h"
#include "server/net/http.h"

/* All zeros is one that is not open. */
typedef struct pdx_acceptor {
    pdx_server_state *server;
    pdx_loop *loops;
    size_t next_loop;
    pdx_listener listeners[PDX_MAX_ADDRESSES];
    pdx_http http;
    uint64_t fitted_snapshot; /* the number of the one that `max_clients` is for */
    size_t max_clients;
    bool is_full;
} pdx_acceptor;

/* Binds the configured addresses and logs them. */
bool pdx_acceptor_open(pdx_acceptor *acceptor, pdx_server_state *server, pdx_loop *loops,
                       uv_loop_t *events, pdx_error *error);

/* Takes no more clients. HTTP goes on, to say so. */
void pdx_acceptor_stop(pdx_acceptor *acceptor);

/* Closes HTTP as well. */
void pdx_acceptor_close(pdx_acceptor *acceptor);

#endif
