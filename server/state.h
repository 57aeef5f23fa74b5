/* What all threads of a daemon share. */
#ifndef PDX_SERVER_STATE_H
#define PDX_SERVER_STATE_H

#include "protocol/address.h"
#include "server/config/snapshot.h"
#include "server/exec/memory_budget.h"
#include "server/monitor/counters.h"
#include "server/monitor/slowlog.h"

typedef struct pdx_hub {
    const pdx_config_source *source;
    /* An address beyond loopback that is listened on, or empty. It is set before any reload. */
    pdx_address_name exposed;

    uv_mutex_t edition_lock;
    pdx_edition *_Atomic edition;

    pdx_pool workers;
    pdx_pool loader; /* one thread, so reloads take turns */
    pdx_pool reaper;

    pdx_budget budget;
    atomic_size_t index_bytes, clients, queued;
    atomic_size_t reloads, failed_reloads;
    atomic_bool stopping;
    uint64_t started;
    pdx_slowlog slowlog;
    size_t loops;
    pdx_counters counters[]; /* one for each loop, and the last for the listeners */
} pdx_hub;

/* Reads the first edition, without its indexes, and starts the threads. */
pdx_hub *pdx_hub_open(const pdx_config_source *source, pdx_error *error);

/* Once all editions are released. `hub` may be NULL. */
void pdx_hub_close(pdx_hub *hub);

/* The current edition, which the caller releases. */
pdx_edition *pdx_hub_edition(pdx_hub *hub);

/* Makes it the current one, and takes over the caller's use of it. */
void pdx_hub_publish(pdx_hub *hub, pdx_edition *edition);

/* "ready", or why not: "loading", "stopping", or "damaged" for a mapped file that has changed. */
const char *pdx_hub_state(const pdx_hub *hub, const pdx_edition *edition);

#endif
