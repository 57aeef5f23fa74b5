/*
 * A target for the readers of one kind. The first byte picks a sample's command line, and whether
 * its format is named or recognised; the rest is the input. What builds must load and answer.
 */
#ifndef PDX_TESTS_FUZZ_COMMON_READERS_H
#define PDX_TESTS_FUZZ_COMMON_READERS_H

#include "tests/fuzz/common/fuzz.h"

void readers_prepare(const char *kind);
void readers_try(pdx_span input);

/* Builds from the input, with further words for the command, and requires that the index answers.
 */
void readers_build(const sample *which, pdx_span input, const char *words);

/* A seed from a file of tests/fixtures/inputs, which is the folder $PATHDEX_INPUTS. */
void readers_seed_file(size_t first, const char *name);

#define FUZZ_READERS_OF(kind)                                                                      \
    void fuzz_prepare(void) {                                                                      \
        readers_prepare(kind);                                                                     \
    }                                                                                              \
    void fuzz_one(pdx_span input) {                                                                \
        readers_try(input);                                                                        \
    }

#endif
