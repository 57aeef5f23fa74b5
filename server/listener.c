#include "server/listener.h"

#include <sys/resource.h>

#include "protocol/address.h"
#include "server/log.h"

/* Out of descriptors, libuv drops connections silently, so the limit on clients stays below that.
 */
static size_t clients_that_fit(size_t wanted) {
    enum { OWN_DESCRIPTORS = 32 };
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return wanted;
    struct rlimit raised = {pdx_min(wanted + OWN_DESCRIPTORS, limit.rlim_max), limit.rlim_max};
    if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0)
        limit = raised;
    size_t fit = pdx_max(limit.rlim_cur, OWN_DESCRIPTORS + 1) - OWN_DESCRIPTORS;
    if (fit < wanted)
        pdx_log_problem("the limit on open files allows %zu clients, not %zu; raise 'ulimit -n'",
                        fit, wanted);
    return pdx_min(fit, wanted);
}

static void on_client(uv_stream_t *socket, int status) {
    pdx_listener *listener = socket->data;
    pdx_error error;
    bool full = listener->connections->count >= listener->max_clients;
    if (full && !listener->full)
        pdx_log_problem("refusing new clients: %zu are connected, which is max_clients",
                        listener->max_clients);
    listener->full = full;
    if (status < 0)
        pdx_log_problem("cannot take a client: %s", uv_strerror(status));
    else if (!pdx_connections_accept(listener->connections, socket, full, &error))
        pdx_log_problem("%s", error.message);
}

static void log_address(const uv_tcp_t *socket) {
    struct sockaddr_storage bound = {0};
    int size = sizeof bound;
    pdx_address name = {"?", "?"};
    if (uv_tcp_getsockname(socket, (struct sockaddr *)&bound, &size) == 0)
        getnameinfo((struct sockaddr *)&bound, (socklen_t)size, name.host, sizeof name.host,
                    name.port, sizeof name.port, NI_NUMERICHOST | NI_NUMERICSERV);
    bool six = bound.ss_family == AF_INET6;
    pdx_log_info("listening on %s%s%s:%s", six ? "[" : "", name.host, six ? "]" : "", name.port);
}

static bool bind_to(pdx_listener *listener, const struct sockaddr *address, pdx_error *error) {
    const pdx_config *config = listener->connections->service->config;
    if (!config->allow_remote && !pdx_address_is_loopback(address))
        return pdx_fail(error, PDX_BAD_ARGUMENT,
                        "%s is not a loopback address, and anybody who reaches it could query; "
                        "if that is intended, add --allow-remote or 'allow_remote = yes'",
                        config->listen);
    uv_tcp_init(listener->connections->loop, &listener->socket);
    listener->socket.data = listener;
    listener->open = true;
    int result = uv_tcp_bind(&listener->socket, address, 0);
    if (result == 0)
        result = uv_listen((uv_stream_t *)&listener->socket, SOMAXCONN, on_client);
    if (result != 0)
        return pdx_fail(error, PDX_IO, "cannot listen on %s: %s%s", config->listen,
                        uv_strerror(result),
                        result == UV_EADDRINUSE ? "; stop the other server, or use --listen" : "");
    log_address(&listener->socket);
    return true;
}

bool pdx_listener_open(pdx_listener *listener, pdx_connections *connections, pdx_error *error) {
    const pdx_config *config = connections->service->config;
    struct addrinfo *found = pdx_address_resolve(config->listen, error);
    if (!found)
        return false;
    /* Where a name has both kinds of address, IPv4 is the one that every client tries. */
    const struct addrinfo *chosen = found;
    while (chosen && chosen->ai_family != AF_INET)
        chosen = chosen->ai_next;
    listener->connections = connections;
    listener->max_clients = clients_that_fit(config->max_clients);
    bool ok = bind_to(listener, (chosen ? chosen : found)->ai_addr, error);
    freeaddrinfo(found);
    return ok;
}

void pdx_listener_close(pdx_listener *listener) {
    if (listener->open)
        uv_close((uv_handle_t *)&listener->socket, NULL);
    listener->open = false;
}
