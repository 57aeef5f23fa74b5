/* What the probes share. Each measures in its own process, and prints "name value" lines. */
#ifndef PDX_TESTS_BENCH_PROBE_H
#define PDX_TESTS_BENCH_PROBE_H

#include <stdio.h>
#include <stdlib.h>

#include "index/base/clock.h"
#include "index/base/memory.h"

static pdx_error error;

static inline void check(bool ok) {
    if (!ok) {
        fprintf(stderr, "probe: %s\n", error.message);
        exit(1);
    }
}

static inline void *zeroed(size_t count, size_t size) {
    void *memory = pdx_allocate_zeroed(count, size, &error);
    check(memory);
    return memory;
}

static inline size_t random_below(size_t bound) {
    static unsigned short state[3] = {1, 2, 3};
    return (size_t)(erand48(state) * (double)bound);
}

/* The nanoseconds since `start`, for each of `count`. */
static inline void report(const char *name, uint64_t start, size_t count) {
    printf("%s %.2f\n", name, (double)(pdx_now() - start) / (double)count);
}

#endif
