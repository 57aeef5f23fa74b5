/* The daemon's answers without its sockets, one request at a time: for tests and fuzzers. */
#ifndef PDX_SERVER_IN_PROCESS_H
#define PDX_SERVER_IN_PROCESS_H

#include "server/exec/client.h"

typedef struct pdx_in_process pdx_in_process;

/* Loads the indexes. `source` must outlive it. */
pdx_in_process *pdx_in_process_open(const pdx_config_source *source, pdx_origin origin,
                                    pdx_error *error);

/*
 * Answers the message that `bytes` starts with, moves `bytes` past it, and appends the response if
 * it has one. False where the daemon would close the connection, or wait for more.
 */
bool pdx_in_process_answer(pdx_in_process *in_process, pdx_span *bytes, pdx_buffer *response,
                           pdx_error *error);

/* `in_process` may be NULL. */
void pdx_in_process_close(pdx_in_process *in_process);

#endif
