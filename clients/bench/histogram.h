/* Times, to within 1%: each power of two has 128 buckets. All zeros is an empty one. */
#ifndef PDX_CLIENTS_BENCH_HISTOGRAM_H
#define PDX_CLIENTS_BENCH_HISTOGRAM_H

#include "index/base/base.h"

enum { BENCH_FINE_BITS = 7, BENCH_BUCKETS = (64 - BENCH_FINE_BITS + 1) << BENCH_FINE_BITS };

typedef struct bench_histogram {
    uint64_t count, sum, most;
    uint64_t buckets[BENCH_BUCKETS];
} bench_histogram;

void bench_histogram_add(bench_histogram *histogram, uint64_t value);

/* A value that at least so many thousandths do not pass: the top of a bucket, or the most. */
uint64_t bench_percentile(const bench_histogram *histogram, unsigned thousandths);

#endif
