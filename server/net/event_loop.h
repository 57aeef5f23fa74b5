/* A thread that serves its share of the connections. */
#ifndef PDX_SERVER_NET_EVENT_LOOP_H
#define PDX_SERVER_NET_EVENT_LOOP_H

#include "server/net/connection.h"

typedef struct pdx_stop_order {
    pdx_job job;
    struct pdx_loop *loop;
} pdx_stop_order;

/* All zeros is one that was not started. */
typedef struct pdx_loop {
    pdx_loop_context context;
    pdx_connection_lists lists;
    uv_prepare_t before_sleep;
    uv_idle_t stay_awake;
    uv_timer_t sweep;

    /* For the thread that started it. */
    uv_thread_t thread;
    bool has_thread;
    pdx_stop_order orders[PDX_URGENCIES];
    pdx_job ended;
    void *owner;
} pdx_loop;

/* The caller sets `ended`, which is posted to its home once the loop has stopped. */
bool pdx_loop_start(pdx_loop *loop, pdx_server_state *server, size_t number, pdx_error *error);

/* Takes over the socket, whether this succeeds or not. Not after pdx_loop_stop. */
bool pdx_loop_adopt(pdx_loop *loop, const pdx_arrival *arrival, pdx_error *error);

/* It stops once it has no connection left. */
void pdx_loop_stop(pdx_loop *loop, pdx_urgency urgency);

/* Closes all connections, and waits for the thread. */
void pdx_loop_close(pdx_loop *loop);

#endif
