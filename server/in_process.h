/* The daemon's answers without its sockets, one request at a time: for tests and fuzzers. */
#ifndef PDX_SERVER_IN_PROCESS_H
#define PDX_SERVER_IN_PROCESS_H

#include "server/exec/client.h"

typedef struct pdx_direct pdx_direct;

/* Loads the indexes. `source` must outlive it. */
pdx_direct *pdx_direct_open(const pdx_config_source *source, pdx_origin origin, pdx_error *error);

/*
 * Answers the message that `bytes` starts with, moves `bytes` past it, and appends the response if
 * it has one. False where the daemon would close the connection, or wait for more.
 */
bool pdx_direct_answer(pdx_direct *direct, pdx_span *bytes, pdx_buffer *response, pdx_error *error);

/* `direct` may be NULL. */
void pdx_direct_close(pdx_direct *direct);

#endif
