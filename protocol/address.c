#include "protocol/address.h"

#include <netinet/in.h>
#include <stdio.h>

#include "index/base/text.h"

bool pdx_address_parse(pdx_address *address, const char *text, pdx_error *error) {
    const char *colon = strrchr(text, ':');
    pdx_span host = {text, colon ? (size_t)(colon - text) : 0};
    uint64_t port;
    if (host.size >= 2 && host.data[0] == '[' && host.data[host.size - 1] == ']')
        host = (pdx_span){host.data + 1, host.size - 2};
    if (host.size == 0 || host.size >= sizeof address->host ||
        !pdx_parse_number(pdx_span_of(colon + 1), &port) || port > UINT16_MAX)
        return pdx_fail(error, PDX_BAD_ARGUMENT,
                        "'%s' is not HOST:PORT, like " PDX_DEFAULT_ADDRESS " or [::1]:7739", text);
    snprintf(address->host, sizeof address->host, "%.*s", (int)host.size, host.data);
    snprintf(address->port, sizeof address->port, "%u", (unsigned)port);
    return true;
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
    if (address->sa_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr);
    return address->sa_family == AF_INET &&
           ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}
