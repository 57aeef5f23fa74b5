/*
 * Worker threads. libuv's own pool is shared with file calls, so queries have this one. Jobs take
 * turns of a millisecond, and one that may be short has its first before all others. So a cheap
 * query waits for a fraction of a turn, however many long ones there are.
 */
#ifndef PDX_SERVER_EXEC_THREAD_POOL_H
#define PDX_SERVER_EXEC_THREAD_POOL_H

#include <stdatomic.h>

#include "server/exec/mailbox.h"

/* All zeros is one that was not started. */
typedef struct pdx_pool {
    uv_mutex_t lock;
    uv_cond_t has_work;
    struct pdx_jobs early, waiting;
    atomic_bool has_early; /* to be read without the lock */
    bool stopping;
    uv_thread_t *threads;
    size_t thread_count;
} pdx_pool;

/* Call pdx_pool_stop afterwards, whether this succeeds or not. */
bool pdx_pool_start(pdx_pool *pool, size_t threads, pdx_error *error);

/* Finishes the jobs that are left. */
void pdx_pool_stop(pdx_pool *pool);

void pdx_pool_submit(pdx_pool *pool, pdx_job *job);

#endif
