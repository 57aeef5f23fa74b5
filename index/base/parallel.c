#include "index/base/parallel.h"

#include <pthread.h>
#include <sched.h>

enum { MOST_THREADS = 4 };

typedef struct team {
    pdx_task *task;
    void *context;
    pthread_mutex_t lock;
    size_t next;
    size_t end; /* the count, or the first task that has failed */
    pdx_error *error;
} team;

static void *work(void *context) {
    team *shared = context;
    pthread_mutex_lock(&shared->lock);
    while (shared->next < shared->end) {
        pdx_error error;
        size_t number = shared->next++;
        pthread_mutex_unlock(&shared->lock);
        bool ok = shared->task(shared->context, number, &error);
        pthread_mutex_lock(&shared->lock);
        if (!ok && number < shared->end) {
            shared->end = number;
            *shared->error = error;
        }
    }
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

static size_t cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

bool pdx_run_tasks(pdx_task *task, void *context, size_t count, bool is_heavy, pdx_error *error) {
    team shared = {task, context, PTHREAD_MUTEX_INITIALIZER, 0, count, error};
    pthread_t helpers[MOST_THREADS - 1];
    size_t threads = is_heavy ? pdx_min(cores(), pdx_min(count, MOST_THREADS)) : 1;
    size_t started = 0;
    while (started + 1 < threads && pthread_create(&helpers[started], NULL, work, &shared) == 0)
        started++;
    work(&shared);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    pthread_mutex_destroy(&shared.lock);
    return shared.end == count;
}
