/*
 * What every fuzz target uses. A target defines the two functions below, and runs in an empty
 * folder of its own. Its seeds are written by code, into the folder $PATHDEX_SEEDS.
 */
#ifndef PDX_TESTS_FUZZ_COMMON_FUZZ_H
#define PDX_TESTS_FUZZ_COMMON_FUZZ_H

#include "tests/support/sample_inputs.h"

/* Runs once, and calls fuzz_seed. */
void fuzz_prepare(void);
void fuzz_one(pdx_span input);

/* One seed: a byte, and then the rest. */
void fuzz_seed(size_t first, pdx_span rest);

/* Takes a little-endian number off the input. Past its end are zeros. */
uint64_t fuzz_take(pdx_span *input, size_t bytes);

/* A broken promise is a finding, as a crash is. */
_Noreturn void fuzz_fail(const char *promise, const char *detail);
#define fuzz_require(condition, detail) ((condition) ? (void)0 : fuzz_fail(#condition, (detail)))

#endif
