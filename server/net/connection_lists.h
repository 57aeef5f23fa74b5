/* The lists in which a loop keeps its connections. Only its own thread uses them. */
#ifndef PDX_SERVER_NET_CONNECTION_LISTS_H
#define PDX_SERVER_NET_CONNECTION_LISTS_H

#include <stdbool.h>
#include <sys/queue.h>
#include <uv.h>

/* The part of a connection by which it is in those lists. */
typedef struct pdx_list_member {
    struct pdx_connection_lists *lists;
    bool is_touched;
    size_t holding; /* bytes in transit, as its loop has counted them */
    LIST_ENTRY(pdx_list_member) link, touched_link;
    TAILQ_ENTRY(pdx_list_member) holding_link;
} pdx_list_member;

typedef struct pdx_connection_lists {
    LIST_HEAD(, pdx_list_member) all;
    LIST_HEAD(, pdx_list_member) touched; /* those with something to do before the loop sleeps */
    /* Those with bytes in transit, first the one whose bytes have not moved for longest. */
    TAILQ_HEAD(, pdx_list_member) holding;
    size_t held, most_held; /* their bytes, now and since memory last went back to the system */
    uv_loop_t *to_stop;     /* once there is no member left; or NULL */
} pdx_connection_lists;

void pdx_lists_init(pdx_connection_lists *lists);

/* A new member is touched. */
void pdx_lists_add(pdx_connection_lists *lists, pdx_list_member *member);
void pdx_lists_remove(pdx_list_member *member);

/* Has the loop tend it before it sleeps. */
void pdx_lists_touch(pdx_list_member *member);
void pdx_lists_untouch(pdx_list_member *member);

/* One that held nothing goes to the end of `holding`. */
void pdx_lists_set_holding(pdx_list_member *member, size_t bytes);

void pdx_lists_stop_when_empty(pdx_connection_lists *lists, uv_loop_t *loop);

#endif
