#include "server/counters.h"

void pdx_count_request(pdx_counters *counters, const pdx_method *method, pdx_status status,
                       uint64_t nanoseconds) {
    pdx_count(counters, PDX_REQUESTS, 1);
    if (status != PDX_OK)
        pdx_count(counters, PDX_ERRORS_BY + (status < PDX_UNKNOWN_METHOD ? PDX_INTERNAL : status),
                  1);
    if (!method)
        return;
    size_t first = PDX_BY_METHOD + pdx_id_of(method) * PDX_METHOD_COUNTERS;
    size_t bucket = 0;
    for (uint64_t bound = PDX_FIRST_BUCKET_NS; bucket + 1 < PDX_TIME_BUCKETS && nanoseconds > bound;
         bound *= 10)
        bucket++;
    pdx_count(counters, first + PDX_CALLS, 1);
    pdx_count(counters, first + PDX_FAILURES, status != PDX_OK);
    pdx_count(counters, first + PDX_NANOSECONDS, nanoseconds);
    pdx_count(counters, first + PDX_BUCKETS + bucket, 1);
}

const char *pdx_closing_name(pdx_closing reason) {
    static const char *const names[PDX_CLOSINGS] = {
        "max_clients", "invalid", "auth", "idle", "slow_sender", "slow_reader", "max_buffers"};
    return names[reason];
}
