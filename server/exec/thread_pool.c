#include "server/exec/thread_pool.h"

#include <sched.h>

#include "index/base/clock.h"
#include "index/base/memory.h"

#define TURN PDX_MILLISECOND
#define STINT (TURN / 5)

/* Where workers fill every core, a loop that has woken would otherwise wait out their time slice.
 */
static bool run_turn(pdx_pool *pool, pdx_job *job, uint64_t start, bool gives_way) {
    for (uint64_t now = start; now - start < TURN; now = pdx_now()) {
        if (job->run(job, now + STINT))
            return true;
        sched_yield();
        if (gives_way && atomic_load_explicit(&pool->has_early, memory_order_relaxed))
            break;
    }
    return false;
}

/* Returns how long it took. The lock is held before and after. */
static uint64_t give_turn(pdx_pool *pool, struct pdx_jobs *queue, bool gives_way) {
    pdx_job *job = STAILQ_FIRST(queue);
    STAILQ_REMOVE_HEAD(queue, link);
    pool->has_early = !STAILQ_EMPTY(&pool->early);
    uv_mutex_unlock(&pool->lock);
    uint64_t start = pdx_now();
    bool finished = run_turn(pool, job, start, gives_way);
    if (finished && job->home)
        pdx_mailbox_post(job->home, job);
    else if (finished)
        job->done(job);
    uint64_t spent = pdx_now() - start;
    uv_mutex_lock(&pool->lock);
    if (!finished)
        STAILQ_INSERT_TAIL(&pool->waiting, job, link);
    return spent;
}

/* An early job cuts another's turn short, until early jobs are a turn ahead. So neither starves. */
static void work(void *context) {
    pdx_pool *pool = context;
    uint64_t spent_early = 0;
    uv_mutex_lock(&pool->lock);
    for (;;) {
        if (!STAILQ_EMPTY(&pool->early) && (spent_early < TURN || STAILQ_EMPTY(&pool->waiting))) {
            spent_early += give_turn(pool, &pool->early, false);
        } else if (!STAILQ_EMPTY(&pool->waiting)) {
            spent_early = pdx_min(spent_early, TURN);
            uint64_t spent = give_turn(pool, &pool->waiting, spent_early < TURN);
            spent_early -= pdx_min(spent_early, spent);
        } else if (pool->stopping) {
            break;
        } else {
            uv_cond_wait(&pool->has_work, &pool->lock);
        }
    }
    uv_mutex_unlock(&pool->lock);
}

bool pdx_pool_start(pdx_pool *pool, size_t threads, pdx_error *error) {
    *pool = (pdx_pool){.lock = PTHREAD_MUTEX_INITIALIZER, .has_work = PTHREAD_COND_INITIALIZER};
    STAILQ_INIT(&pool->early);
    STAILQ_INIT(&pool->waiting);
    pool->threads = pdx_allocate(threads, sizeof *pool->threads, error);
    if (!pool->threads)
        return false;
    int result = 0;
    while (result == 0 && pool->thread_count < threads) {
        result = uv_thread_create(&pool->threads[pool->thread_count], work, pool);
        pool->thread_count += result == 0;
    }
    return result == 0 ||
           pdx_fail(error, PDX_IO, "cannot start %zu workers: %s", threads, uv_strerror(result));
}

void pdx_pool_stop(pdx_pool *pool) {
    if (!pool->threads)
        return;
    uv_mutex_lock(&pool->lock);
    pool->stopping = true;
    uv_cond_broadcast(&pool->has_work);
    uv_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->thread_count; i++)
        uv_thread_join(&pool->threads[i]);
    pdx_free(pool->threads);
    pool->threads = NULL;
}

void pdx_pool_submit(pdx_pool *pool, pdx_job *job) {
    struct pdx_jobs *queue = job->may_be_short ? &pool->early : &pool->waiting;
    uv_mutex_lock(&pool->lock);
    STAILQ_INSERT_TAIL(queue, job, link);
    pool->has_early = !STAILQ_EMPTY(&pool->early);
    uv_mutex_unlock(&pool->lock);
    uv_cond_signal(&pool->has_work);
}
