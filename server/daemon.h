/* The daemon's life, on the main thread: bind, load, serve, reload, drain. */
#ifndef PDX_SERVER_DAEMON_H
#define PDX_SERVER_DAEMON_H

#include "server/config/config.h"

/* Serves sockets until SIGTERM or SIGINT; with `stdio`, one client until its input ends. */
bool pdx_daemon_run(const pdx_config_source *source, bool stdio, pdx_error *error);

#endif
