/*
 * A small input of every format and for every structure, with its command line. The tests of faults
 * go through them all, and the fuzzers start from them. Nothing here needs cmocka.
 */
#ifndef PDX_TESTS_SUPPORT_SAMPLE_INPUTS_H
#define PDX_TESTS_SUPPORT_SAMPLE_INPUTS_H

#include "clients/cli/cli.h"

typedef struct sample {
    const char *kind;
    const char *files;   /* their names, with spaces between */
    const char *format;  /* what --format calls them */
    const char *options; /* further words of the command line */
    const char *text;    /* form feeds separate the files; NULL if `make` writes it */
    void (*make)(pdx_buffer *text);
} sample;

extern const sample samples[];
extern const size_t sample_count;

/* Those of one kind follow each other. */
const sample *first_sample(const char *kind);

/* The caller frees it. */
pdx_buffer sample_text(const sample *which);

/* Writes the sample's files into the current folder, from `text`. The last takes what is left. */
void sample_write(const sample *which, pdx_span text);

/* The same from its own text. */
void sample_write_own(const sample *which);

/* Runs `pathdex build` on those files in this process. `more` has further words, such as -o. */
cli_exit sample_build(const sample *which, const char *more);

/* Runs a command in this process. Spaces separate its arguments. */
cli_exit run_in_process(const cli_command *command, const char *arguments);

/* It aborts if it cannot. */
void put_file(const char *path, pdx_span bytes);

#endif
