/*
 * Addresses, as both programs take them: HOST:PORT, with an IPv6 host in brackets; the same after
 * tls://; or unix:PATH. Commas separate several.
 */
#ifndef PDX_PROTOCOL_ADDRESS_H
#define PDX_PROTOCOL_ADDRESS_H

#include <netdb.h>
#include <sys/un.h>

#include "index/base/error.h"
#include "index/base/text.h"

#define PDX_DEFAULT_ADDRESS "127.0.0.1:7739"

enum { PDX_MAX_ADDRESSES = 16 };

typedef struct pdx_address {
    char text[288]; /* as it was given */
    char host[256];
    char port[8];
    bool tls;
    struct sockaddr_un local; /* its family is AF_UNIX for a Unix socket */
} pdx_address;

typedef struct pdx_addresses {
    pdx_address items[PDX_MAX_ADDRESSES];
    size_t count;
} pdx_addresses;

bool pdx_address_parse(pdx_address *address, const char *text, pdx_error *error);
bool pdx_addresses_parse(pdx_addresses *list, const char *text, pdx_error *error);

/* Whether another address of the list has this one's port. Port 0 is nobody's. */
bool pdx_addresses_share_port(const pdx_addresses *list, size_t number);

static inline bool pdx_address_is_unix(const pdx_address *address) {
    return address->local.sun_family == AF_UNIX;
}

/* For HOST:PORT. The caller releases the list with freeaddrinfo. */
struct addrinfo *pdx_address_resolve(const char *text, pdx_error *error);

/* A Unix socket counts as loopback. */
bool pdx_address_is_loopback(const struct sockaddr *address);

typedef struct pdx_address_name {
    char text[72];
} pdx_address_name;

/* In numbers, or "unix". */
pdx_address_name pdx_address_name_of(const struct sockaddr *address, socklen_t size);

/* For a TCP connection: no delay, and probes that notice within a minute when its peer is gone. */
void pdx_tune_tcp(int socket);

#endif
