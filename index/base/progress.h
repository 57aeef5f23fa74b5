/* How long work tells its caller where it stands. Library code itself never prints. */
#ifndef PDX_BASE_PROGRESS_H
#define PDX_BASE_PROGRESS_H

#include "index/base/base.h"

typedef struct pdx_progress {
    /* `total` is 0 where it is not known. */
    void (*report)(void *context, const char *stage, uint64_t done, uint64_t total);
    /* Something that the user should know, and that does not stop the work. */
    void (*note)(void *context, const char *message);
    void *context;
} pdx_progress;

/* In both, `progress` may be NULL. */
static inline void pdx_report_progress(const pdx_progress *progress, const char *stage,
                                       uint64_t done, uint64_t total) {
    if (progress && progress->report)
        progress->report(progress->context, stage, done, total);
}

static inline void pdx_note(const pdx_progress *progress, const char *message) {
    if (progress && progress->note)
        progress->note(progress->context, message);
}

#endif
