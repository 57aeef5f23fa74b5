/* The daemon's statistics at one moment, as stats() and /metrics both give them. */
#ifndef PDX_SERVER_MONITOR_STATS_H
#define PDX_SERVER_MONITOR_STATS_H

#include "server/state.h"

typedef struct pdx_statistic {
    const char *name;
    bool is_counter; /* it only grows */
    uint64_t value;
    const char *help;
} pdx_statistic;

enum { PDX_PLAIN_STATS = 17 };

typedef struct pdx_stats {
    const char *state;
    pdx_statistic plain[PDX_PLAIN_STATS];
    uint64_t counts[PDX_COUNTERS]; /* of all loops */
} pdx_stats;

void pdx_stats_take(pdx_stats *stats, const pdx_server_state *server, const pdx_snapshot *snapshot);

static inline const uint64_t *pdx_stats_of_method(const pdx_stats *stats, size_t method) {
    return &stats->counts[PDX_BY_METHOD + method * PDX_METHOD_COUNTERS];
}

#endif
