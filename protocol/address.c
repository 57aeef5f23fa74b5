#include "protocol/address.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>

static bool parse_unix(pdx_address *address, pdx_span path, pdx_error *error) {
    if (path.size == 0 || path.size >= sizeof address->local.sun_path)
        return pdx_fail_argument(error, "the path in '%s' must have 1 to %zu bytes", address->text,
                                 sizeof address->local.sun_path - 1);
    address->local.sun_family = AF_UNIX;
    memcpy(address->local.sun_path, path.data, path.size);
    return true;
}

static bool parse(pdx_address *address, pdx_span text, pdx_error *error) {
    *address = (pdx_address){.tls = pdx_span_starts_with(text, "tls://")};
    snprintf(address->text, sizeof address->text, "%.*s", (int)text.size, text.data);
    if (pdx_span_starts_with(text, "unix:"))
        return parse_unix(address, pdx_span_skip(text, strlen("unix:")), error);
    text = pdx_span_skip(text, address->tls ? strlen("tls://") : 0);
    const char *colon = memrchr(text.data, ':', text.size);
    pdx_span host = {text.data, colon ? (size_t)(colon - text.data) : 0};
    uint64_t port;
    if (host.size >= 2 && host.data[0] == '[' && host.data[host.size - 1] == ']')
        host = (pdx_span){host.data + 1, host.size - 2};
    if (host.size == 0 || host.size >= sizeof address->host || pdx_span_has(host, '/') ||
        !pdx_parse_number(pdx_span_between(colon + 1, text.data + text.size), &port) ||
        port > UINT16_MAX)
        return pdx_fail_argument(error,
                                 "'%s' is not HOST:PORT, like " PDX_DEFAULT_ADDRESS
                                 " or [::1]:7739, or unix:PATH",
                                 address->text);
    snprintf(address->host, sizeof address->host, "%.*s", (int)host.size, host.data);
    snprintf(address->port, sizeof address->port, "%u", (unsigned)port);
    return true;
}

bool pdx_address_parse(pdx_address *address, const char *text, pdx_error *error) {
    return parse(address, pdx_span_of(text), error);
}

bool pdx_addresses_parse(pdx_addresses *list, const char *text, pdx_error *error) {
    pdx_span rest = pdx_span_of(text);
    list->count = 0;
    do {
        if (list->count == PDX_MAX_ADDRESSES)
            return pdx_fail_argument(error, "there are more than %d addresses", PDX_MAX_ADDRESSES);
        if (!parse(&list->items[list->count++], pdx_span_trim(pdx_span_cut(&rest, ',')), error))
            return false;
    } while (rest.size > 0);
    return true;
}

bool pdx_addresses_share_port(const pdx_addresses *list, size_t number) {
    const pdx_address *address = &list->items[number];
    if (pdx_address_is_unix(address) || strcmp(address->port, "0") == 0)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (i != number && strcmp(list->items[i].port, address->port) == 0)
            return true;
    return false;
}

struct addrinfo *pdx_address_resolve(const char *text, pdx_error *error) {
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    pdx_address address;
    if (!pdx_address_parse(&address, text, error))
        return NULL;
    int result = getaddrinfo(address.host, address.port, &hints, &found);
    if (result != 0)
        pdx_error_set(error, PDX_IO, "cannot resolve '%s': %s", address.host, gai_strerror(result));
    return found;
}

bool pdx_address_is_loopback(const struct sockaddr *address) {
    if (address->sa_family == AF_INET6) {
        const struct in6_addr *six = &((const struct sockaddr_in6 *)address)->sin6_addr;
        return IN6_IS_ADDR_LOOPBACK(six) ||
               (IN6_IS_ADDR_V4MAPPED(six) && six->s6_addr[12] == IN_LOOPBACKNET);
    }
    if (address->sa_family == AF_INET)
        return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 ==
               IN_LOOPBACKNET;
    return address->sa_family == AF_UNIX;
}

pdx_address_name pdx_address_name_of(const struct sockaddr *address, socklen_t size) {
    pdx_address_name name = {"unix"};
    char host[62] = "?";
    char port[6] = "?";
    if (address->sa_family == AF_UNIX)
        return name;
    getnameinfo(address, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    bool six = address->sa_family == AF_INET6;
    snprintf(name.text, sizeof name.text, "%s%s%s:%s", six ? "[" : "", host, six ? "]" : "", port);
    return name;
}

void pdx_tune_tcp(int socket) {
    static const int settings[][3] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},   {SOL_SOCKET, SO_KEEPALIVE, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, 30}, {IPPROTO_TCP, TCP_KEEPINTVL, 10},
        {IPPROTO_TCP, TCP_KEEPCNT, 3},
    };
    for (size_t i = 0; i < PDX_COUNT(settings); i++)
        setsockopt(socket, settings[i][0], settings[i][1], &settings[i][2], sizeof(int));
}
