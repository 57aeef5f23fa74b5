/* What all threads of a daemon share. */
#ifndef PDX_SERVER_STATE_H
#define PDX_SERVER_STATE_H

#include "protocol/address.h"
#include "server/config/snapshot.h"
#include "server/exec/memory_budget.h"
#include "server/monitor/counters.h"
#include "server/monitor/slowlog.h"

typedef struct pdx_server_state {
    const pdx_config_source *source;
    /* An address beyond loopback that is listened on, or empty. It is set before any reload. */
    pdx_address_name exposed;

    uv_mutex_t snapshot_lock;
    pdx_snapshot *_Atomic snapshot;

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
} pdx_server_state;

/* Reads the first snapshot, without its indexes, and starts the threads. */
pdx_server_state *pdx_server_state_open(const pdx_config_source *source, pdx_error *error);

/* Once all snapshots are released. `server` may be NULL. */
void pdx_server_state_close(pdx_server_state *server);

/* The current snapshot, which the caller releases. */
pdx_snapshot *pdx_server_snapshot(pdx_server_state *server);

/* Makes it the current one, and takes over the caller's use of it. */
void pdx_server_publish(pdx_server_state *server, pdx_snapshot *snapshot);

/* "ready", or why not: "loading", "stopping", or "damaged" for a mapped file that has changed. */
const char *pdx_server_readiness(const pdx_server_state *server, const pdx_snapshot *snapshot);

#endif
