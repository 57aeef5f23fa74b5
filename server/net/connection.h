/* One client's socket: reading its requests, sending the replies, timeouts, and closing. */
#ifndef PDX_SERVER_NET_CONNECTION_H
#define PDX_SERVER_NET_CONNECTION_H

#include "server/exec/client.h"
#include "server/net/connection_lists.h"
#include "server/net/read_buffer.h"

/* A client that is connected, on its way to a loop. */
typedef struct pdx_arrival {
    int socket;
    bool is_tcp;
    pdx_origin origin;
    pdx_address_name name;
} pdx_arrival;

/* Each in turn: answer what has been read and close; cancel those queries; close now. */
typedef enum pdx_urgency { PDX_DRAIN, PDX_CANCEL, PDX_ABORT, PDX_URGENCIES } pdx_urgency;

typedef enum pdx_stage {
    PDX_OPEN,
    PDX_DRAINING,  /* no more is read; it closes once all is answered */
    PDX_LINGERING, /* the last bytes are on their way out, and input is thrown away */
    PDX_CLOSING,
} pdx_stage;

typedef struct pdx_connection {
    pdx_server_client client;
    pdx_channel channel;
    pdx_read_buffer read_buffer;
    uv_poll_t poll;
    int watched;
    pdx_stage stage;
    bool awaits_tls, lacks_tls;
    bool is_reading, is_readable, has_hung_up, is_probed, is_cancelling, has_ended_output,
        is_closed;

    /* In the loop's milliseconds: since when it has been so, or 0 if it is not. */
    uint64_t anonymous_since, idle_since, owing_since, unread_since, lingering_since;
    size_t paid; /* bytes since `owing_since`, which is how long a request has been incomplete */
    size_t go_alone; /* requests, before the next may lead a request batch */

    pdx_list_member member;
} pdx_connection;

/* Takes over the socket, whether this succeeds or not. It leaves the lists once it has closed. */
bool pdx_connection_open(pdx_loop_context *context, pdx_connection_lists *lists,
                         const pdx_arrival *arrival, pdx_error *error);

/* Reads and answers what has come, and leaves the sending to pdx_connection_tend. */
void pdx_connection_work_ahead(pdx_connection *self);

/* Does all that it can now. Returns whether any bytes moved on. */
bool pdx_connection_tend(pdx_connection *self);

/* Closes it if it has passed a timeout. */
void pdx_connection_check_clocks(pdx_connection *self);

/* Closes it now, and counts and logs why. */
void pdx_connection_evict(pdx_connection *self, pdx_closing reason);

void pdx_connection_stop(pdx_connection *self, pdx_urgency urgency);

#endif
