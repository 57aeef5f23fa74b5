#include "clients/bench/histogram.h"

enum { FINE = 1 << BENCH_FINE_BITS };

void bench_histogram_add(bench_histogram *histogram, uint64_t value) {
    size_t shift = (size_t)(63 - __builtin_clzll(value | FINE)) - BENCH_FINE_BITS;
    histogram->buckets[shift * FINE + (value >> shift)]++;
    histogram->count++;
    histogram->sum += value;
    histogram->most = pdx_max(histogram->most, value);
}

uint64_t bench_percentile(const bench_histogram *histogram, unsigned thousandths) {
    uint64_t seen = 0;
    for (size_t bucket = 0; bucket < BENCH_BUCKETS; bucket++) {
        seen += histogram->buckets[bucket];
        if (seen == 0 || seen * 1000 < histogram->count * thousandths)
            continue;
        size_t shift = pdx_max(bucket / FINE, 1) - 1;
        return pdx_min(((bucket - shift * FINE + 1) << shift) - 1, histogram->most);
    }
    return 0;
}
