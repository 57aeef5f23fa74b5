/* The daemon's figures at one moment, as stats() and /metrics both give them. */
#ifndef PDX_SERVER_MONITOR_STATS_H
#define PDX_SERVER_MONITOR_STATS_H

#include "server/state.h"

typedef struct pdx_figure {
    const char *name;
    bool is_counter; /* it only grows */
    uint64_t value;
    const char *help;
} pdx_figure;

enum { PDX_FIGURES = 17 };

typedef struct pdx_figures {
    const char *state;
    pdx_figure plain[PDX_FIGURES];
    uint64_t counts[PDX_COUNTERS]; /* of all loops */
} pdx_figures;

void pdx_figures_take(pdx_figures *figures, const pdx_hub *hub, const pdx_edition *edition);

static inline const uint64_t *pdx_figures_of(const pdx_figures *figures, size_t method) {
    return &figures->counts[PDX_BY_METHOD + method * PDX_METHOD_COUNTERS];
}

#endif
