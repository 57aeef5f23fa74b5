/* A build's notes on standard error and, on a terminal, a line that shows its progress. */
#ifndef PDX_CLI_PROGRESS_LINE_H
#define PDX_CLI_PROGRESS_LINE_H

#include <pthread.h>

#include "index/base/progress.h"

typedef struct cli_progress {
    pdx_progress callbacks;
    uint64_t start;
    bool on_terminal;
    /* A thread draws the line, so that the clock runs through stages that report nothing. */
    pthread_t ticker;
    pthread_mutex_t lock;
    pthread_cond_t stopped;
    bool stopping, drawn;
    const char *stage;
    uint64_t done, total;
} cli_progress;

void cli_progress_start(cli_progress *progress);

/* Wipes the line. */
void cli_progress_stop(cli_progress *progress);

#endif
