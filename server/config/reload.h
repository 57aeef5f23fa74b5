/* Loading the first snapshot's indexes, and making each snapshot after it. */
#ifndef PDX_SERVER_CONFIG_RELOAD_H
#define PDX_SERVER_CONFIG_RELOAD_H

#include "server/state.h"

/* Both take as long as the files do, and only one may run at a time. */
bool pdx_load(pdx_server_state *server, pdx_error *error);

/*
 * Bad settings change nothing. A bad index file is an error too, but all else takes effect. On
 * success, `result` gets what reload() returns.
 */
bool pdx_reload(pdx_server_state *server, pdx_buffer *result, pdx_error *error);

#endif
