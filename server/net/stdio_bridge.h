/*
 * Standard input and output as one socket. They may be pipes, files or a terminal; libuv cannot
 * poll a file, and would make the others non-blocking for every process that shares them. So a
 * thread copies each way.
 */
#ifndef PDX_SERVER_NET_STDIO_BRIDGE_H
#define PDX_SERVER_NET_STDIO_BRIDGE_H

#include <uv.h>

#include "index/base/error.h"

/* All zeros is one that is not open. */
typedef struct pdx_stdio_bridge {
    int socket; /* the threads' end */
    int wake;   /* an eventfd that stops the copying */
    uv_thread_t threads[2];
    size_t thread_count;
    int write_errno;
    uv_async_t *output_ended;
} pdx_stdio_bridge;

/*
 * Gives the daemon's end, which the caller owns. `output_ended` is sent once that end is closed and
 * all its bytes are written, or once standard output takes no more.
 */
bool pdx_stdio_bridge_open(pdx_stdio_bridge *bridge, uv_async_t *output_ended, int *socket,
                           pdx_error *error);

/* Stops the copying, after the daemon's end is closed. False if output could not be written. */
bool pdx_stdio_bridge_close(pdx_stdio_bridge *bridge, pdx_error *error);

#endif
