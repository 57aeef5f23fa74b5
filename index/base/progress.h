/* How long work tells its caller where it stands. Library code itself never prints. */
#ifndef PDX_BASE_PROGRESS_H
#define PDX_BASE_PROGRESS_H

#include "index/base/base.h"

typedef struct pdx_monitor {
    /* `total` is 0 where it is not known. */
    void (*progress)(void *context, const char *stage, uint64_t done, uint64_t total);
    /* Something that the user should know, and that does not stop the work. */
    void (*note)(void *context, const char *message);
    void *context;
} pdx_monitor;

/* In both, `monitor` may be NULL. */
static inline void pdx_progress(const pdx_monitor *monitor, const char *stage, uint64_t done,
                                uint64_t total) {
    if (monitor && monitor->progress)
        monitor->progress(monitor->context, stage, done, total);
}

static inline void pdx_note(const pdx_monitor *monitor, const char *message) {
    if (monitor && monitor->note)
        monitor->note(monitor->context, message);
}

#endif
