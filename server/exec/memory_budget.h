/*
 * One limit for the memory that all requests and replies hold together. Any thread may use it.
 *
 * Work is refused by size as it fills, so that large requests cannot lock out cheap ones. The last
 * sixteenth is for bytes in transit, which cannot be refused: past the limit, clients are closed.
 */
#ifndef PDX_SERVER_EXEC_MEMORY_BUDGET_H
#define PDX_SERVER_EXEC_MEMORY_BUDGET_H

#include <stdatomic.h>

#include "index/base/error.h"

enum {
    PDX_TINY_REQUEST = 2 << 10, /* bytes: it may run on the loop */
    PDX_SMALL_SHARE = 256 << 10,
};

typedef struct pdx_budget {
    atomic_size_t used, limit;
} pdx_budget;

/* Changes a holder's share, `*held`, to `bytes`, whatever the limit. 0 gives it all back. */
static inline void pdx_budget_hold(pdx_budget *budget, size_t *held, size_t bytes) {
    if (bytes != *held)
        atomic_fetch_add_explicit(&budget->used, bytes - *held, memory_order_relaxed);
    *held = bytes;
}

/* Whether large requests are being refused. */
static inline bool pdx_budget_is_tight(const pdx_budget *budget) {
    return budget->used > budget->limit / 16 * 12;
}

static inline bool pdx_budget_is_over(const pdx_budget *budget) {
    return budget->used > budget->limit;
}

static inline bool pdx_budget_refuse(pdx_error *error) {
    return pdx_fail(error, PDX_BUSY,
                    "the daemon's buffers are full; try again, ask for less at once, or raise its "
                    "max_buffers");
}

/* As pdx_budget_hold for a request of that size, or PDX_BUSY and no change. */
static inline bool pdx_budget_ask(pdx_budget *budget, size_t *held, size_t bytes,
                                  size_t request_bytes, pdx_error *error) {
    size_t sixteenths = bytes > PDX_SMALL_SHARE ? 12 : request_bytes > PDX_TINY_REQUEST ? 14 : 15;
    if (bytes > *held && budget->used + bytes - *held > budget->limit / 16 * sixteenths)
        return pdx_budget_refuse(error);
    pdx_budget_hold(budget, held, bytes);
    return true;
}

#endif
