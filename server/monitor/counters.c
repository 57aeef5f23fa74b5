#include "server/monitor/counters.h"

void pdx_count_requests(pdx_counters *counters, const pdx_method *method, pdx_status status,
                        uint64_t nanoseconds, uint64_t count) {
    pdx_count(counters, PDX_REQUESTS, count);
    if (status != PDX_OK)
        pdx_count(counters, PDX_ERRORS_BY + (status < PDX_UNKNOWN_METHOD ? PDX_INTERNAL : status),
                  count);
    if (!method)
        return;
    size_t first = PDX_BY_METHOD + pdx_id_of(method) * PDX_METHOD_COUNTERS;
    size_t bucket = 0;
    for (uint64_t bound = PDX_FIRST_BUCKET_NS; bucket + 1 < PDX_TIME_BUCKETS && nanoseconds > bound;
         bound *= 10)
        bucket++;
    pdx_count(counters, first + PDX_CALLS, count);
    pdx_count(counters, first + PDX_FAILURES, status != PDX_OK ? count : 0);
    pdx_count(counters, first + PDX_NANOSECONDS, nanoseconds * count);
    pdx_count(counters, first + PDX_BUCKETS + bucket, count);
}

const char *pdx_closing_name(pdx_closing reason) {
    static const char *const names[PDX_CLOSINGS] = {
        "max_clients", "invalid", "auth", "idle", "slow_sender", "slow_reader", "max_buffers"};
    return names[reason];
}
