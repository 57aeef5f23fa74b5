#include "server/state.h"

#include "index/base/clock.h"
#include "server/monitor/log.h"

pdx_hub *pdx_hub_open(const pdx_config_source *source, pdx_error *error) {
    pdx_edition *edition = pdx_edition_read(source, NULL, error);
    if (!edition)
        return NULL;
    const pdx_config *config = &edition->config;
    pdx_hub *hub =
        pdx_allocate_zeroed(1, sizeof *hub + (config->loops + 1) * sizeof(pdx_counters), error);
    if (!hub) {
        pdx_edition_release(edition);
        return NULL;
    }
    hub->source = source;
    hub->loops = config->loops;
    hub->started = pdx_now();
    hub->edition_lock = hub->slowlog.lock = (uv_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    pdx_hub_publish(hub, edition);
    if (pdx_pool_start(&hub->workers, config->threads, error) &&
        pdx_pool_start(&hub->loader, 1, error) && pdx_pool_start(&hub->reaper, 1, error))
        return hub;
    pdx_hub_close(hub);
    return NULL;
}

void pdx_hub_close(pdx_hub *hub) {
    if (!hub)
        return;
    pdx_pool_stop(&hub->workers);
    pdx_pool_stop(&hub->loader);
    pdx_pool_stop(&hub->reaper);
    pdx_edition *last = hub->edition;
    last->reaper = NULL;
    pdx_edition_release(last);
    pdx_free(hub);
}

pdx_edition *pdx_hub_edition(pdx_hub *hub) {
    uv_mutex_lock(&hub->edition_lock);
    pdx_edition *edition = pdx_edition_keep(hub->edition);
    uv_mutex_unlock(&hub->edition_lock);
    return edition;
}

void pdx_hub_publish(pdx_hub *hub, pdx_edition *edition) {
    edition->reaper = &hub->reaper;
    hub->budget.limit = edition->config.max_buffers;
    pdx_log_set_level((pdx_log_level)edition->config.log_level);
    uv_mutex_lock(&hub->edition_lock);
    pdx_edition *old = atomic_exchange(&hub->edition, edition);
    uv_mutex_unlock(&hub->edition_lock);
    pdx_edition_release(old);
}

const char *pdx_hub_state(const pdx_hub *hub, const pdx_edition *edition) {
    if (hub->stopping)
        return "stopping";
    if (!edition->ready)
        return "loading";
    return pdx_catalogue_is_intact(&edition->catalogue) ? "ready" : "damaged";
}
