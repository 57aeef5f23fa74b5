#include "server/pool.h"

#include "index/base/clock.h"
#include "index/base/memory.h"

#define TURN (2 * PDX_MILLISECOND)

static void work(void *context) {
    pdx_pool *pool = context;
    uv_mutex_lock(&pool->lock);
    while (!pool->stopping) {
        pdx_job *job = STAILQ_FIRST(&pool->waiting);
        if (!job) {
            uv_cond_wait(&pool->has_work, &pool->lock);
            continue;
        }
        STAILQ_REMOVE_HEAD(&pool->waiting, link);
        uv_mutex_unlock(&pool->lock);
        bool finished = job->run(job, pdx_now() + TURN);
        uv_mutex_lock(&pool->lock);
        STAILQ_INSERT_TAIL(finished ? &pool->finished : &pool->waiting, job, link);
        if (finished)
            uv_async_send(&pool->wake_loop);
    }
    uv_mutex_unlock(&pool->lock);
}

/* Wake-ups coalesce, so each takes all that is finished. */
static void collect(uv_async_t *handle) {
    pdx_pool *pool = handle->data;
    struct pdx_jobs finished = STAILQ_HEAD_INITIALIZER(finished);
    uv_mutex_lock(&pool->lock);
    STAILQ_CONCAT(&finished, &pool->finished);
    uv_mutex_unlock(&pool->lock);
    for (pdx_job *job = STAILQ_FIRST(&finished), *next; job; job = next) {
        next = STAILQ_NEXT(job, link);
        job->done(job);
    }
}

bool pdx_pool_start(pdx_pool *pool, uv_loop_t *loop, size_t threads, pdx_error *error) {
    *pool = (pdx_pool){.lock = PTHREAD_MUTEX_INITIALIZER, .has_work = PTHREAD_COND_INITIALIZER};
    STAILQ_INIT(&pool->waiting);
    STAILQ_INIT(&pool->finished);
    pool->threads = pdx_allocate(threads, sizeof *pool->threads, error);
    if (!pool->threads)
        return false;
    int result = uv_async_init(loop, &pool->wake_loop, collect);
    pool->wake_loop.data = pool;
    while (result == 0 && pool->thread_count < threads) {
        result = uv_thread_create(&pool->threads[pool->thread_count], work, pool);
        pool->thread_count += result == 0;
    }
    return result == 0 ||
           pdx_fail(error, PDX_IO, "cannot start %zu workers: %s", threads, uv_strerror(result));
}

void pdx_pool_stop(pdx_pool *pool) {
    uv_mutex_lock(&pool->lock);
    pool->stopping = true;
    uv_cond_broadcast(&pool->has_work);
    uv_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->thread_count; i++)
        uv_thread_join(&pool->threads[i]);
    pdx_free(pool->threads);
}

void pdx_pool_submit(pdx_pool *pool, pdx_job *job) {
    uv_mutex_lock(&pool->lock);
    STAILQ_INSERT_TAIL(&pool->waiting, job, link);
    uv_mutex_unlock(&pool->lock);
    uv_cond_signal(&pool->has_work);
}
