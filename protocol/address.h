/* HOST:PORT, as both programs take it. An IPv6 host stands in brackets. */
#ifndef PDX_PROTOCOL_ADDRESS_H
#define PDX_PROTOCOL_ADDRESS_H

#include <netdb.h>

#include "index/base/error.h"

#define PDX_DEFAULT_ADDRESS "127.0.0.1:7739"

typedef struct pdx_address {
    char host[256];
    char port[8];
} pdx_address;

bool pdx_address_parse(pdx_address *address, const char *text, pdx_error *error);

/* The caller releases the list with freeaddrinfo. */
struct addrinfo *pdx_address_resolve(const char *text, pdx_error *error);

bool pdx_address_is_loopback(const struct sockaddr *address);

#endif
