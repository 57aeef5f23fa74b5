/* /metrics, /healthz and /readyz. */
#ifndef PDX_SERVER_MONITOR_HTTP_PAGES_H
#define PDX_SERVER_MONITOR_HTTP_PAGES_H

#include "server/state.h"

/* Appends the whole response to a request's line and headers. */
void pdx_http_respond(pdx_server_state *server, pdx_span head, pdx_buffer *response);

#endif
