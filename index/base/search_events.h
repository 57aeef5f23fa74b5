/* How a search that can stop and go on talks to its caller. */
#ifndef PDX_BASE_SEARCH_EVENTS_H
#define PDX_BASE_SEARCH_EVENTS_H

#include "index/base/base.h"

typedef enum pdx_event {
    PDX_FOUND,
    PDX_PAUSED, /* after some tens of microseconds of work; call again */
    PDX_DONE,
    PDX_FAILED,
} pdx_event;

/* Some of what was found. It is valid until the next call. */
typedef struct pdx_run {
    const uint32_t *items;
    size_t count;
} pdx_run;

/* Adds to the work done, in units of about a random read, unless it is time to pause. */
static inline bool pdx_pauses(size_t *done, size_t work) {
    enum { PAUSE_AFTER = 2048 };
    bool pauses = *done >= PAUSE_AFTER;
    *done = pauses ? 0 : *done + work;
    return pauses;
}

#endif
