#include "clients/cli/progress_line.h"

#include <unistd.h>

#include "clients/cli/cli.h"
#include "index/base/clock.h"

#define TICK (PDX_SECOND / 4)

static void wipe(cli_progress *progress) {
    if (progress->drawn)
        fputs("\r\033[K", stderr);
    progress->drawn = false;
}

static void draw(cli_progress *progress) {
    char share[16] = "";
    if (progress->total > 0)
        snprintf(share, sizeof share, " %3.0f%%",
                 100.0 * (double)progress->done / (double)progress->total);
    fprintf(stderr, "\r%5.0f s  %s%s\033[K", (double)(pdx_now() - progress->start) / PDX_SECOND,
            progress->stage, share);
    progress->drawn = true;
}

static void *tick(void *context) {
    cli_progress *progress = context;
    pthread_mutex_lock(&progress->lock);
    while (!progress->stopping) {
        uint64_t next = pdx_now() + TICK;
        struct timespec until = {(time_t)(next / PDX_SECOND), (long)(next % PDX_SECOND)};
        if (pthread_cond_clockwait(&progress->stopped, &progress->lock, CLOCK_MONOTONIC, &until))
            draw(progress);
    }
    pthread_mutex_unlock(&progress->lock);
    return NULL;
}

static void on_progress(void *context, const char *stage, uint64_t done, uint64_t total) {
    cli_progress *progress = context;
    pthread_mutex_lock(&progress->lock);
    progress->stage = stage;
    progress->done = done;
    progress->total = total;
    pthread_mutex_unlock(&progress->lock);
}

static void on_note(void *context, const char *message) {
    cli_progress *progress = context;
    pthread_mutex_lock(&progress->lock);
    wipe(progress);
    cli_say("note: %s", message);
    pthread_mutex_unlock(&progress->lock);
}

void cli_progress_start(cli_progress *progress) {
    *progress = (cli_progress){.callbacks = {on_progress, on_note, progress},
                               .start = pdx_now(),
                               .lock = PTHREAD_MUTEX_INITIALIZER,
                               .stopped = PTHREAD_COND_INITIALIZER,
                               .stage = "reading"};
    progress->on_terminal =
        isatty(STDERR_FILENO) && pthread_create(&progress->ticker, NULL, tick, progress) == 0;
}

void cli_progress_stop(cli_progress *progress) {
    if (!progress->on_terminal)
        return;
    pthread_mutex_lock(&progress->lock);
    progress->stopping = true;
    pthread_cond_signal(&progress->stopped);
    pthread_mutex_unlock(&progress->lock);
    pthread_join(progress->ticker, NULL);
    wipe(progress);
}
