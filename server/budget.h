/* One limit for the memory that all requests and replies hold together. Any thread may use it. */
#ifndef PDX_SERVER_BUDGET_H
#define PDX_SERVER_BUDGET_H

#include <stdatomic.h>

#include "index/base/error.h"

typedef struct pdx_budget {
    atomic_size_t used;
    size_t limit;
} pdx_budget;

/* Changes a holder's share, `*held`, to `bytes`, whatever the limit. 0 gives it all back. */
static inline void pdx_budget_hold(pdx_budget *budget, size_t *held, size_t bytes) {
    if (bytes != *held)
        atomic_fetch_add_explicit(&budget->used, bytes - *held, memory_order_relaxed);
    *held = bytes;
}

static inline bool pdx_budget_refuse(pdx_error *error) {
    return pdx_fail(error, PDX_BUSY,
                    "the daemon's buffers are full; try again, ask for less at once, or raise its "
                    "max_buffers");
}

/*
 * As pdx_budget_hold, but PDX_BUSY if a growing share passes the limit; it is held all the same.
 * Small shares always succeed, so that clients who fill the budget cannot lock out cheap queries.
 */
static inline bool pdx_budget_ask(pdx_budget *budget, size_t *held, size_t bytes,
                                  pdx_error *error) {
    enum { SMALL = 256 << 10 };
    bool grows = bytes > *held && bytes > SMALL;
    pdx_budget_hold(budget, held, bytes);
    return !grows || atomic_load_explicit(&budget->used, memory_order_relaxed) <= budget->limit ||
           pdx_budget_refuse(error);
}

#endif
