#include "server/net/acceptor.h"

#include <sys/resource.h>
#include <unistd.h>

#include "server/monitor/log.h"

/* Clients must not take the descriptors that a reload or a health check needs. */
static size_t clients_that_fit(const pdx_snapshot *snapshot) {
    enum { OWN = 32, FOR_A_LOOP = 4 };
    const pdx_config *config = &snapshot->config;
    size_t wanted = config->max_clients;
    size_t own = OWN + FOR_A_LOOP * config->loops + (config->http ? PDX_HTTP_CLIENTS : 0) +
                 (config->mmap && snapshot->ready ? 2 * snapshot->catalogue.residents.count : 0);
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return wanted;
    struct rlimit raised = {pdx_min(wanted + own, limit.rlim_max), limit.rlim_max};
    if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0)
        limit = raised;
    return pdx_min(pdx_max(limit.rlim_cur, own + 1) - own, wanted);
}

static void fit_clients(pdx_acceptor *acceptor) {
    pdx_snapshot *snapshot = pdx_server_snapshot(acceptor->server);
    if (acceptor->fitted_snapshot != snapshot->number) {
        size_t wanted = snapshot->config.max_clients;
        acceptor->fitted_snapshot = snapshot->ready ? snapshot->number : 0;
        size_t fit = clients_that_fit(snapshot);
        if (fit < wanted && fit != acceptor->max_clients)
            pdx_log(PDX_LOG_WARNING,
                    "the limit on open files allows %zu clients, not %zu; raise 'ulimit -n'", fit,
                    wanted);
        acceptor->max_clients = fit;
    }
    pdx_snapshot_release(snapshot);
}

static void on_client(void *context, const pdx_arrival *arrival) {
    pdx_acceptor *acceptor = context;
    pdx_server_state *server = acceptor->server;
    pdx_error error;
    fit_clients(acceptor);
    bool is_full = server->clients >= acceptor->max_clients;
    if (is_full && !acceptor->is_full)
        pdx_log(PDX_LOG_WARNING, "refusing new clients: %zu are connected, which is max_clients",
                acceptor->max_clients);
    acceptor->is_full = is_full;
    pdx_count(&server->counters[server->loops],
              is_full ? PDX_CLOSED_BY + PDX_CLOSED_FULL : PDX_ACCEPTED, 1);
    if (is_full)
        close(arrival->socket);
    else if (!pdx_loop_adopt(&acceptor->loops[acceptor->next_loop++ % server->loops], arrival,
                             &error))
        pdx_log(PDX_LOG_ERROR, "cannot take a client: %s", error.message);
}

static const char *shown(const pdx_listener *listener, const pdx_address *address) {
    return pdx_address_is_unix(address) ? address->text : listener->name.text;
}

static bool open_listener(pdx_acceptor *acceptor, pdx_listener *listener, uv_loop_t *events,
                          const pdx_address *address, pdx_error *error) {
    if (!pdx_listener_open(listener, events, address, acceptor->server->snapshot, error))
        return false;
    if (listener->is_exposed)
        acceptor->server->exposed = listener->name;
    return true;
}

static bool open_http(pdx_acceptor *acceptor, uv_loop_t *events, const char *text,
                      pdx_error *error) {
    pdx_address address;
    pdx_http_init(&acceptor->http, acceptor->server);
    if (!pdx_address_parse(&address, text, error) ||
        !open_listener(acceptor, &acceptor->http.listener, events, &address, error))
        return false;
    pdx_log(PDX_LOG_INFO, "HTTP on %s", shown(&acceptor->http.listener, &address));
    return true;
}

bool pdx_acceptor_open(pdx_acceptor *acceptor, pdx_server_state *server, pdx_loop *loops,
                       uv_loop_t *events, pdx_error *error) {
    const pdx_snapshot *snapshot = server->snapshot;
    const pdx_config *config = &snapshot->config;
    pdx_addresses addresses;
    acceptor->server = server;
    acceptor->loops = loops;
    fit_clients(acceptor);
    if (!pdx_addresses_parse(&addresses, config->listen, error) ||
        (config->http && !open_http(acceptor, events, config->http, error)))
        return false;
    for (size_t i = 0; i < addresses.count; i++) {
        const pdx_address *address = &addresses.items[i];
        pdx_listener *listener = &acceptor->listeners[i];
        *listener = (pdx_listener){.on_client = on_client,
                                   .context = acceptor,
                                   .flag = "--listen",
                                   .shares_port = pdx_addresses_share_port(&addresses, i)};
        if (!open_listener(acceptor, listener, events, address, error))
            return false;
        pdx_log(PDX_LOG_INFO, "listening on %s%s",
                snapshot->tls && !pdx_address_is_unix(address) ? "tls://" : "",
                shown(listener, address));
        if (listener->is_exposed && snapshot->tokens.count > 0 && !snapshot->tls)
            pdx_log(PDX_LOG_WARNING, "without TLS, tokens cross the network as plain text");
    }
    return true;
}

void pdx_acceptor_stop(pdx_acceptor *acceptor) {
    for (size_t i = 0; i < PDX_MAX_ADDRESSES; i++)
        pdx_listener_close(&acceptor->listeners[i]);
}

void pdx_acceptor_close(pdx_acceptor *acceptor) {
    pdx_acceptor_stop(acceptor);
    pdx_http_close(&acceptor->http);
}
