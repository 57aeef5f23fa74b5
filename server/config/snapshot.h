/*
 * All that a reload replaces: settings, tokens, certificate and indexes. A snapshot never changes,
 * and a request keeps the one that it arrived under, so a query in flight needs no lock.
 */
#ifndef PDX_SERVER_CONFIG_SNAPSHOT_H
#define PDX_SERVER_CONFIG_SNAPSHOT_H

#include <openssl/types.h>

#include "server/config/catalogue.h"
#include "server/config/config.h"
#include "server/config/tokens.h"
#include "server/exec/thread_pool.h"

typedef struct pdx_snapshot {
    atomic_size_t users;
    uint64_t number; /* from 1 */
    pdx_config config;
    pdx_tokens tokens;
    SSL_CTX *tls; /* or NULL */
    /* The first snapshot serves while it loads. Its catalogue is the loader's until this is set. */
    atomic_bool ready;
    pdx_catalogue catalogue;
    /* Where it is freed, since giving back gigabytes would hold up a loop. NULL for on the spot. */
    pdx_pool *reaper;
    pdx_job freeing;
} pdx_snapshot;

/* Reads all but the indexes. `running` is NULL at the start. The caller is its one user. */
pdx_snapshot *pdx_snapshot_read(const pdx_config_source *source, const pdx_snapshot *running,
                                pdx_error *error);

static inline pdx_snapshot *pdx_snapshot_keep(pdx_snapshot *snapshot) {
    atomic_fetch_add_explicit(&snapshot->users, 1, memory_order_relaxed);
    return snapshot;
}

/* `snapshot` may be NULL. */
void pdx_snapshot_release(pdx_snapshot *snapshot);

/* Refuses an address beyond loopback that nothing guards. */
bool pdx_snapshot_may_expose(const pdx_snapshot *snapshot, const char *address, pdx_error *error);

#endif
