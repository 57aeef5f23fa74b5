/* One connection of a client: the bytes to send, and the responses that come. */
#ifndef PDX_CLIENTS_LIB_LINK_H
#define PDX_CLIENTS_LIB_LINK_H

#include "clients/lib/pathdex.h"
#include "clients/lib/transport.h"
#include "protocol/address.h"
#include "protocol/channel.h"
#include "protocol/pack.h"

/* The msgid of the library's own requests. Those of its user start at 1. */
enum { PDX_OWN_MSGID = 0 };

/* All zeros is a closed one. It must not move while it is open. */
typedef struct pdx_link {
    bool is_open;
    pdx_transport transport;
    pdx_channel channel;
    pdx_buffer queue; /* append to it directly */
    size_t sent;
    bool cannot_send; /* the daemon may still have said why */
    pdx_buffer input;
    size_t input_used;
} pdx_link;

/* Close it whether these succeed or not. `tls` is needed for a tls:// address. */
bool pdx_link_connect(pdx_link *link, const pdx_address *address, SSL_CTX *tls, int patience_ms,
                      pdx_error *error);
bool pdx_link_spawn(pdx_link *link, const char *const *argv, pdx_error *error);
void pdx_link_close(pdx_link *link);

/* Sends as much of the queue as goes without waiting. */
bool pdx_link_send(pdx_link *link, pdx_error *error);

typedef enum pdx_received {
    PDX_RECEIVED,
    PDX_LINK_SILENT,
    PDX_LINK_LOST,
    PDX_LINK_FAILED
} pdx_received;

/*
 * Sends and waits until a response has come, which it unpacks into `zone`. A silence of
 * `patience_ms` ends that, with an error set; -1 waits without end.
 */
pdx_received pdx_link_receive(pdx_link *link, int patience_ms, msgpack_zone *zone,
                              pdx_response *response, pdx_error *error);

#endif
