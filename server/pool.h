/*
 * The query workers. libuv's own pool is shared with file calls, so queries have this one. Jobs
 * take turns of a few milliseconds, so a long query delays a short one by a turn and not by its
 * length.
 */
#ifndef PDX_SERVER_POOL_H
#define PDX_SERVER_POOL_H

#include <sys/queue.h>
#include <uv.h>

#include "index/base/error.h"

typedef struct pdx_job {
    /* On a worker: works until pdx_now() passes `until`, and returns whether it is finished. */
    bool (*run)(struct pdx_job *job, uint64_t until);
    /* On the loop, once it is finished. */
    void (*done)(struct pdx_job *job);
    STAILQ_ENTRY(pdx_job) link;
} pdx_job;

STAILQ_HEAD(pdx_jobs, pdx_job);

typedef struct pdx_pool {
    uv_mutex_t lock;
    uv_cond_t has_work;
    struct pdx_jobs waiting, finished;
    bool stopping;
    uv_async_t wake_loop;
    uv_thread_t *threads;
    size_t thread_count;
} pdx_pool;

/* Call pdx_pool_stop afterwards, whether this succeeds or not. */
bool pdx_pool_start(pdx_pool *pool, uv_loop_t *loop, size_t threads, pdx_error *error);

/* Call it when no job is left. It leaves `wake_loop` for the loop's owner to close. */
void pdx_pool_stop(pdx_pool *pool);

void pdx_pool_submit(pdx_pool *pool, pdx_job *job);

#endif
