/* How any thread has a loop's thread do something. */
#ifndef PDX_SERVER_EXEC_MAILBOX_H
#define PDX_SERVER_EXEC_MAILBOX_H

#include <sys/queue.h>
#include <uv.h>

#include "index/base/error.h"

/* It is in at most one mailbox or pool at a time. */
typedef struct pdx_job {
    /* On a worker: works until pdx_now() passes `until`, and returns whether it is finished. */
    bool (*run)(struct pdx_job *job, uint64_t until);
    /* On the loop of `home`, once it is finished. Without a home, on the worker. */
    void (*done)(struct pdx_job *job);
    struct pdx_mailbox *home;
    bool may_be_short; /* so its first turn comes early */
    STAILQ_ENTRY(pdx_job) link;
} pdx_job;

STAILQ_HEAD(pdx_jobs, pdx_job);

typedef struct pdx_mailbox {
    uv_mutex_t lock;
    struct pdx_jobs jobs;
    uv_async_t wake;
} pdx_mailbox;

/* Starts a loop with a mailbox. On success, end both with pdx_mailbox_close_loop. */
bool pdx_mailbox_open_loop(pdx_mailbox *mailbox, uv_loop_t *loop, pdx_error *error);

/* Closes all handles that the loop still has. No thread may post any more. */
void pdx_mailbox_close_loop(pdx_mailbox *mailbox);

/* The job's `done` runs on the mailbox's loop, after those posted before it. */
void pdx_mailbox_post(pdx_mailbox *mailbox, pdx_job *job);

/* The structure of that type whose member the pointer is to. */
#define PDX_OWNER(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

#endif
