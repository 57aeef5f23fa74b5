/* The daemon's life: bind, load, serve, drain. */
#ifndef PDX_SERVER_DAEMON_H
#define PDX_SERVER_DAEMON_H

#include "server/config.h"

/* Serves TCP until SIGTERM or SIGINT; with `stdio`, one client until its input ends. */
bool pdx_daemon_run(const pdx_config *config, bool stdio, pdx_error *error);

#endif
