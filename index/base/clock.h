/* Monotonic time. */
#ifndef PDX_BASE_CLOCK_H
#define PDX_BASE_CLOCK_H

#include <time.h>

#include "index/base/base.h"

#define PDX_MILLISECOND UINT64_C(1000000)
#define PDX_SECOND (1000 * PDX_MILLISECOND)

/* Nanoseconds from an arbitrary origin. */
static inline uint64_t pdx_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * PDX_SECOND + (uint64_t)now.tv_nsec;
}

static inline void pdx_sleep(uint64_t nanoseconds) {
    struct timespec pause = {(time_t)(nanoseconds / PDX_SECOND), (long)(nanoseconds % PDX_SECOND)};
    nanosleep(&pause, NULL);
}

#endif
