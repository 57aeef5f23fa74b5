/* Finds a daemon among a client's addresses, and presents the token to it. */
#ifndef PDX_CLIENTS_LIB_DIALER_H
#define PDX_CLIENTS_LIB_DIALER_H

#include "clients/lib/link.h"

/* All zeros is one that is not open. */
typedef struct pdx_dialer {
    pdx_addresses addresses;
    size_t next;     /* the one to try first */
    int patience_ms; /* for a connection, and for each step of a greeting */
    char *token;
    SSL_CTX *tls;
} pdx_dialer;

/* Close it whether this succeeds or not. */
bool pdx_dialer_open(pdx_dialer *dialer, const pdx_client_options *options, pdx_error *error);
void pdx_dialer_close(pdx_dialer *dialer);

/*
 * Opens the link anew, trying each address in turn for `wait_ms`. A wrong token or certificate ends
 * that at once. With `until_ready` only a daemon that is ready will do, and the time does not run
 * while one is loading.
 */
bool pdx_dialer_dial(pdx_dialer *dialer, pdx_link *link, msgpack_zone *zone, uint64_t wait_ms,
                     bool until_ready, pdx_error *error);

/*
 * Whether the daemon that was dialled last gives no sign of life for `patience_ms`. It is asked on
 * another connection, since it reads no more from one whose pipeline is full.
 */
bool pdx_dialer_finds_frozen(const pdx_dialer *dialer, int patience_ms, msgpack_zone *zone);

#endif
