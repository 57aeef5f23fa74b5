/*
 * Standard input and output as one socket. They may be pipes, files or a terminal; libuv cannot
 * poll a file, and would make the others non-blocking for every process that shares them. So a
 * thread copies each way. If the reader of standard output goes away, the process gets SIGTERM.
 */
#ifndef PDX_SERVER_STDIO_BRIDGE_H
#define PDX_SERVER_STDIO_BRIDGE_H

#include <uv.h>

#include "index/base/error.h"

/* All zeros is one that is not open. */
typedef struct pdx_stdio_bridge {
    int socket; /* the threads' end */
    int wake;   /* an eventfd that stops the copying of input */
    uv_thread_t threads[2];
    size_t thread_count;
    int write_errno;
} pdx_stdio_bridge;

/* Gives the daemon's end, which the caller owns. */
bool pdx_stdio_bridge_open(pdx_stdio_bridge *bridge, int *socket, pdx_error *error);

/* Once the daemon's end is closed: waits for the last output. False if it could not be written. */
bool pdx_stdio_bridge_close(pdx_stdio_bridge *bridge, pdx_error *error);

#endif
