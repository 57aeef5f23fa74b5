/* The daemon's statistics in Prometheus's text format, version 0.0.4. */
#ifndef PDX_SERVER_MONITOR_PROMETHEUS_H
#define PDX_SERVER_MONITOR_PROMETHEUS_H

#include "server/state.h"

void pdx_metrics_print(const pdx_server_state *server, const pdx_snapshot *snapshot,
                       pdx_buffer *out);

#endif
