/* A thread that serves its share of the connections. */
#ifndef PDX_SERVER_NET_EVENT_LOOP_H
#define PDX_SERVER_NET_EVENT_LOOP_H

#include "server/net/connection.h"

typedef struct pdx_stop_order {
    pdx_job job;
    struct pdx_loop *loop;
} pdx_stop_order;

LIST_HEAD(pdx_connections, pdx_connection);

/* All zeros is one that was not started. */
typedef struct pdx_loop {
    pdx_loop_context context;
    struct pdx_connections all;
    struct pdx_connections touched; /* those with something to do before the loop sleeps */
    /* Those with bytes in transit, first the one whose bytes have not moved for longest. */
    TAILQ_HEAD(, pdx_connection) holding;
    size_t held, most_held; /* their bytes, now and since memory last went back to the system */
    uv_prepare_t before_sleep;
    uv_idle_t stay_awake;
    uv_timer_t sweep;
    bool is_stopping;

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

/* For its connections. */
void pdx_loop_remember(pdx_loop *loop, pdx_connection *connection);
void pdx_loop_touch(pdx_connection *connection);
void pdx_loop_forget(pdx_connection *connection);

#endif
