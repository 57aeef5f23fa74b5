#include "server/net/acceptor.h"

#include <sys/resource.h>
#include <unistd.h>

#include "server/monitor/log.h"

/* Clients must not take the descriptors that a reload or a health check needs. */
static size_t clients_that_fit(const pdx_edition *edition) {
    enum { OWN = 32, FOR_A_LOOP = 4 };
    const pdx_config *config = &edition->config;
    size_t wanted = config->max_clients;
    size_t own = OWN + FOR_A_LOOP * config->loops + (config->http ? PDX_HTTP_CLIENTS : 0) +
                 (config->mmap && edition->ready ? 2 * edition->catalogue.residents.count : 0);
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return wanted;
    struct rlimit raised = {pdx_min(wanted + own, limit.rlim_max), limit.rlim_max};
    if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0)
        limit = raised;
    return pdx_min(pdx_max(limit.rlim_cur, own + 1) - own, wanted);
}

static void fit_clients(pdx_doors *doors) {
    pdx_edition *edition = pdx_hub_edition(doors->hub);
    if (doors->fitted_edition != edition->number) {
        size_t wanted = edition->config.max_clients;
        doors->fitted_edition = edition->ready ? edition->number : 0;
        size_t fit = clients_that_fit(edition);
        if (fit < wanted && fit != doors->max_clients)
            pdx_log(PDX_LOG_WARNING,
                    "the limit on open files allows %zu clients, not %zu; raise 'ulimit -n'", fit,
                    wanted);
        doors->max_clients = fit;
    }
    pdx_edition_release(edition);
}

static void on_client(void *context, const pdx_arrival *arrival) {
    pdx_doors *doors = context;
    pdx_hub *hub = doors->hub;
    pdx_error error;
    fit_clients(doors);
    bool is_full = hub->clients >= doors->max_clients;
    if (is_full && !doors->is_full)
        pdx_log(PDX_LOG_WARNING, "refusing new clients: %zu are connected, which is max_clients",
                doors->max_clients);
    doors->is_full = is_full;
    pdx_count(&hub->counters[hub->loops], is_full ? PDX_CLOSED_BY + PDX_CLOSED_FULL : PDX_ACCEPTED,
              1);
    if (is_full)
        close(arrival->socket);
    else if (!pdx_loop_adopt(&doors->loops[doors->next_loop++ % hub->loops], arrival, &error))
        pdx_log(PDX_LOG_ERROR, "cannot take a client: %s", error.message);
}

static const char *shown(const pdx_listener *listener, const pdx_address *address) {
    return pdx_address_is_unix(address) ? address->text : listener->name.text;
}

static bool open_listener(pdx_doors *doors, pdx_listener *listener, uv_loop_t *events,
                          const pdx_address *address, pdx_error *error) {
    if (!pdx_listener_open(listener, events, address, doors->hub->edition, error))
        return false;
    if (listener->is_exposed)
        doors->hub->exposed = listener->name;
    return true;
}

static bool open_http(pdx_doors *doors, uv_loop_t *events, const char *text, pdx_error *error) {
    pdx_address address;
    pdx_http_init(&doors->http, doors->hub);
    if (!pdx_address_parse(&address, text, error) ||
        !open_listener(doors, &doors->http.listener, events, &address, error))
        return false;
    pdx_log(PDX_LOG_INFO, "HTTP on %s", shown(&doors->http.listener, &address));
    return true;
}

bool pdx_doors_open(pdx_doors *doors, pdx_hub *hub, pdx_loop *loops, uv_loop_t *events,
                    pdx_error *error) {
    const pdx_edition *edition = hub->edition;
    const pdx_config *config = &edition->config;
    pdx_addresses addresses;
    doors->hub = hub;
    doors->loops = loops;
    fit_clients(doors);
    if (!pdx_addresses_parse(&addresses, config->listen, error) ||
        (config->http && !open_http(doors, events, config->http, error)))
        return false;
    for (size_t i = 0; i < addresses.count; i++) {
        const pdx_address *address = &addresses.items[i];
        pdx_listener *listener = &doors->listeners[i];
        *listener = (pdx_listener){.on_client = on_client,
                                   .context = doors,
                                   .flag = "--listen",
                                   .shares_port = pdx_addresses_share_port(&addresses, i)};
        if (!open_listener(doors, listener, events, address, error))
            return false;
        pdx_log(PDX_LOG_INFO, "listening on %s%s",
                edition->tls && !pdx_address_is_unix(address) ? "tls://" : "",
                shown(listener, address));
        if (listener->is_exposed && edition->tokens.count > 0 && !edition->tls)
            pdx_log(PDX_LOG_WARNING, "without TLS, tokens cross the network as plain text");
    }
    return true;
}

void pdx_doors_shut(pdx_doors *doors) {
    for (size_t i = 0; i < PDX_MAX_ADDRESSES; i++)
        pdx_listener_close(&doors->listeners[i]);
}

void pdx_doors_close(pdx_doors *doors) {
    pdx_doors_shut(doors);
    pdx_http_close(&doors->http);
}
