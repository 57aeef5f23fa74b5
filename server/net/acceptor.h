/* Where clients come in: the listeners, the limit on clients, and sharing them among the loops. */
#ifndef PDX_SERVER_NET_ACCEPTOR_H
#define PDX_SERVER_NET_ACCEPTOR_H

#include "server/net/event_loop.h"
#include "server/net/http.h"

/* All zeros is one that is not open. */
typedef struct pdx_doors {
    pdx_hub *hub;
    pdx_loop *loops;
    size_t next_loop;
    pdx_listener listeners[PDX_MAX_ADDRESSES];
    pdx_http http;
    uint64_t fitted_edition; /* the number of the one that `max_clients` is for */
    size_t max_clients;
    bool is_full;
} pdx_doors;

/* Binds the configured addresses and logs them. */
bool pdx_doors_open(pdx_doors *doors, pdx_hub *hub, pdx_loop *loops, uv_loop_t *events,
                    pdx_error *error);

/* Takes no more clients. HTTP goes on, to say so. */
void pdx_doors_shut(pdx_doors *doors);

/* Closes HTTP as well. */
void pdx_doors_close(pdx_doors *doors);

#endif
