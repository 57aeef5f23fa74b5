/*
 * The HTTP port: one request a connection, without a body. It is served by the main thread, so it
 * answers however busy the loops are.
 */
#ifndef PDX_SERVER_NET_HTTP_H
#define PDX_SERVER_NET_HTTP_H

#include "server/net/listener.h"

/* One more pushes out the oldest, so clients that stall cannot lock out a health check. */
enum { PDX_HTTP_CLIENTS = 64 };

/* All zeros is one that is not open. */
typedef struct pdx_http {
    pdx_server_state *server;
    pdx_listener listener; /* for the owner to open */
    TAILQ_HEAD(, pdx_http_client) clients;
    size_t count;
} pdx_http;

void pdx_http_init(pdx_http *http, pdx_server_state *server);
void pdx_http_close(pdx_http *http);

#endif
