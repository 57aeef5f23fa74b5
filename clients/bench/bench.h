/* The load generator's parts. Requests are packed before the clock starts. */
#ifndef PDX_CLIENTS_BENCH_BENCH_H
#define PDX_CLIENTS_BENCH_BENCH_H

#include "clients/bench/histogram.h"
#include "clients/shell/internal.h"

typedef struct bench_settings {
    uint64_t connections, pipeline, batch;
    uint64_t rate;                  /* requests a second, or 0 for a closed loop */
    uint64_t nanoseconds, requests; /* it ends at either; 0 for no such limit */
    uint64_t seed, length;
    const char *queries; /* a file, or NULL */
    bool is_redis;
} bench_settings;

/* One kind of request. All zeros is an empty one. */
typedef struct bench_job {
    const char *name;
    uint64_t weight, batch;
    pdx_texts requests; /* each from its method on */
    size_t next;
    /* Its results. Times are of the answers that are no errors. */
    bench_histogram times;
    uint64_t errors[PDX_INTERNAL + 1];
    pdx_error first_error;
    uint64_t bytes; /* of the responses */
} bench_job;

typedef struct bench_run {
    bench_settings settings;
    bench_job *jobs;
    size_t job_count;
    /* Its results. */
    uint64_t nanoseconds;
    uint64_t unsent; /* that the rate had planned */
    uint64_t unanswered;
} bench_run;

/* jobs.c: from a line as the shell takes it, perhaps with weight=, batch= and queries=. */
bool bench_prepare(bench_job *job, shell *state, const bench_settings *settings, pdx_error *error);

/* random_queries.c: adds `count` packed items for the request, whose index is packed in its head.
 */
bool bench_sample(shell *state, const shell_request *request, const bench_settings *settings,
                  size_t count, pdx_texts *items, pdx_error *error);

/* load_loop.c: it uses the clients' connections, which are good for nothing else afterwards. */
bool bench_drive(bench_run *run, pdx_client **clients, pdx_error *error);

/* report.c */
bool bench_report(const bench_run *run, bool json, pdx_error *error);

#endif
