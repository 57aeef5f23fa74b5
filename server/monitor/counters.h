/* What a loop has done. Each loop has its own, so counting shares no cache line. */
#ifndef PDX_SERVER_MONITOR_COUNTERS_H
#define PDX_SERVER_MONITOR_COUNTERS_H

#include <stdatomic.h>

#include "index/base/error.h"
#include "protocol/methods.h"

/* Why the daemon closed a connection. */
typedef enum pdx_closing {
    PDX_CLOSED_FULL,
    PDX_CLOSED_INVALID,
    PDX_CLOSED_AUTH,
    PDX_CLOSED_IDLE,
    PDX_CLOSED_SLOW_SENDER,
    PDX_CLOSED_SLOW_READER,
    PDX_CLOSED_MEMORY,
    PDX_CLOSINGS
} pdx_closing;

/* Bucket i holds the requests that took up to 10^i times 10 microseconds; the last, all others. */
enum { PDX_TIME_BUCKETS = 8, PDX_FIRST_BUCKET_NS = 10000 };

/* Places among the counters. Those of a method follow each other. */
enum { PDX_CALLS, PDX_FAILURES, PDX_NANOSECONDS, PDX_BUCKETS };
enum { PDX_METHOD_COUNTERS = PDX_BUCKETS + PDX_TIME_BUCKETS };
enum {
    PDX_ACCEPTED,
    PDX_BYTES_IN,
    PDX_BYTES_OUT,
    PDX_REQUESTS,
    PDX_ABANDONED,                                /* requests whose client was gone */
    PDX_CLOSED_BY,                                /* a pdx_closing */
    PDX_ERRORS_BY = PDX_CLOSED_BY + PDX_CLOSINGS, /* a status that has a code */
    PDX_BY_METHOD = PDX_ERRORS_BY + PDX_INTERNAL + 1,
    PDX_COUNTERS = PDX_BY_METHOD + PDX_METHOD_COUNT * PDX_METHOD_COUNTERS
};

typedef struct pdx_counters {
    _Atomic uint64_t values[PDX_COUNTERS];
} pdx_counters;

/* One thread counts, and any may read. */
static inline void pdx_count(pdx_counters *counters, size_t place, uint64_t amount) {
    _Atomic uint64_t *value = &counters->values[place];
    atomic_store_explicit(value, atomic_load_explicit(value, memory_order_relaxed) + amount,
                          memory_order_relaxed);
}

/* Each took `nanoseconds`. `method` is NULL for requests that name none. */
void pdx_count_requests(pdx_counters *counters, const pdx_method *method, pdx_status status,
                        uint64_t nanoseconds, uint64_t count);

const char *pdx_closing_name(pdx_closing reason);

#endif
