#include "server/exec/mailbox.h"

/* Wake-ups coalesce, so each takes all that is there. */
static void collect(uv_async_t *handle) {
    pdx_mailbox *mailbox = handle->data;
    struct pdx_jobs jobs = STAILQ_HEAD_INITIALIZER(jobs);
    uv_mutex_lock(&mailbox->lock);
    STAILQ_CONCAT(&jobs, &mailbox->jobs);
    uv_mutex_unlock(&mailbox->lock);
    for (pdx_job *job = STAILQ_FIRST(&jobs), *next; job; job = next) {
        next = STAILQ_NEXT(job, link);
        job->done(job);
    }
}

bool pdx_mailbox_open_loop(pdx_mailbox *mailbox, uv_loop_t *loop, pdx_error *error) {
    *mailbox = (pdx_mailbox){.lock = PTHREAD_MUTEX_INITIALIZER};
    STAILQ_INIT(&mailbox->jobs);
    int result = uv_loop_init(loop);
    if (result == 0 && (result = uv_async_init(loop, &mailbox->wake, collect)) != 0)
        uv_loop_close(loop);
    mailbox->wake.data = mailbox;
    return result == 0 || pdx_fail(error, PDX_IO, "cannot start a loop: %s", uv_strerror(result));
}

static void close_handle(uv_handle_t *handle, void *context) {
    (void)context;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

void pdx_mailbox_close_loop(pdx_mailbox *mailbox) {
    uv_loop_t *loop = mailbox->wake.loop;
    uv_walk(loop, close_handle, NULL);
    uv_run(loop, UV_RUN_DEFAULT);
    uv_loop_close(loop);
}

/* The wake-up is under the lock, so the job that ends a loop cannot overtake it. */
void pdx_mailbox_post(pdx_mailbox *mailbox, pdx_job *job) {
    uv_mutex_lock(&mailbox->lock);
    STAILQ_INSERT_TAIL(&mailbox->jobs, job, link);
    uv_async_send(&mailbox->wake);
    uv_mutex_unlock(&mailbox->lock);
}
