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

/* In a table of that size: reads that each wait for the one before, and reads that do not. */
static inline void time_memory(size_t bytes) {
    enum { READS = 1 << 20 };
    size_t count = bytes / sizeof(uint32_t);
    uint32_t *next = pdx_allocate_table(count, sizeof *next, &error);
    check(next);
    /* Sattolo's shuffle makes one cycle. */
    next[0] = 0;
    for (size_t i = 1; i < count; i++) {
        size_t other = random_below(i);
        next[i] = next[other];
        next[other] = (uint32_t)i;
    }
    uint32_t at = 0;
    uint64_t start = pdx_now();
    for (size_t i = 0; i < READS; i++)
        at = *(volatile uint32_t *)&next[at];
    report("dependent_read", start, READS);
    start = pdx_now();
    for (size_t i = 0; i < READS; i++)
        (void)*(volatile uint32_t *)&next[next[i]];
    report("independent_read", start, READS);
    pdx_free(next);
}

#endif
