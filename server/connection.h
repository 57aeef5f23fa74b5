/* The daemon's clients: reading their requests, running them in turn, and closing. */
#ifndef PDX_SERVER_CONNECTION_H
#define PDX_SERVER_CONNECTION_H

#include "server/service.h"

LIST_HEAD(pdx_connection_list, pdx_connection);

typedef struct pdx_connections {
    pdx_service *service;
    uv_loop_t *loop;
    struct pdx_connection_list all;
    struct pdx_connection_list touched; /* those with something to do before the loop sleeps */
    size_t count;
    uv_prepare_t before_sleep;
    uv_idle_t stay_awake;
    void (*on_none_left)(struct pdx_connections *connections);
    void *context;
} pdx_connections;

/* The loop's owner closes the handles. */
void pdx_connections_init(pdx_connections *connections, pdx_service *service, uv_loop_t *loop,
                          void (*on_none_left)(pdx_connections *), void *context);

/* Accepts the client that waits at the listener. With `refuse`, it closes it at once. */
bool pdx_connections_accept(pdx_connections *connections, uv_stream_t *listener, bool refuse,
                            pdx_error *error);

/* Serves a connected socket, and takes it over if that succeeds. */
bool pdx_connections_adopt(pdx_connections *connections, int socket, pdx_error *error);

/* Each in turn: answer what has been read and close; cancel those queries; close now. */
typedef enum pdx_urgency { PDX_DRAIN, PDX_CANCEL, PDX_ABORT } pdx_urgency;

void pdx_connections_stop(pdx_connections *connections, pdx_urgency urgency);

#endif
