#include "server/state.h"

#include "index/base/clock.h"
#include "server/monitor/log.h"

pdx_server_state *pdx_server_state_open(const pdx_config_source *source, pdx_error *error) {
    pdx_snapshot *snapshot = pdx_snapshot_read(source, NULL, error);
    if (!snapshot)
        return NULL;
    const pdx_config *config = &snapshot->config;
    pdx_server_state *server =
        pdx_allocate_zeroed(1, sizeof *server + (config->loops + 1) * sizeof(pdx_counters), error);
    if (!server) {
        pdx_snapshot_release(snapshot);
        return NULL;
    }
    server->source = source;
    server->loops = config->loops;
    server->started = pdx_now();
    server->snapshot_lock = server->slowlog.lock = (uv_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    pdx_server_publish(server, snapshot);
    if (pdx_pool_start(&server->workers, config->threads, error) &&
        pdx_pool_start(&server->loader, 1, error) && pdx_pool_start(&server->reaper, 1, error))
        return server;
    pdx_server_state_close(server);
    return NULL;
}

void pdx_server_state_close(pdx_server_state *server) {
    if (!server)
        return;
    pdx_pool_stop(&server->workers);
    pdx_pool_stop(&server->loader);
    pdx_pool_stop(&server->reaper);
    pdx_snapshot *last = server->snapshot;
    last->reaper = NULL;
    pdx_snapshot_release(last);
    pdx_free(server);
}

pdx_snapshot *pdx_server_snapshot(pdx_server_state *server) {
    uv_mutex_lock(&server->snapshot_lock);
    pdx_snapshot *snapshot = pdx_snapshot_keep(server->snapshot);
    uv_mutex_unlock(&server->snapshot_lock);
    return snapshot;
}

void pdx_server_publish(pdx_server_state *server, pdx_snapshot *snapshot) {
    snapshot->reaper = &server->reaper;
    server->budget.limit = snapshot->config.max_buffers;
    pdx_log_set_level((pdx_log_level)snapshot->config.log_level);
    uv_mutex_lock(&server->snapshot_lock);
    pdx_snapshot *old = atomic_exchange(&server->snapshot, snapshot);
    uv_mutex_unlock(&server->snapshot_lock);
    pdx_snapshot_release(old);
}

const char *pdx_server_readiness(const pdx_server_state *server, const pdx_snapshot *snapshot) {
    if (server->stopping)
        return "stopping";
    if (!snapshot->ready)
        return "loading";
    return pdx_catalogue_is_intact(&snapshot->catalogue) ? "ready" : "damaged";
}
