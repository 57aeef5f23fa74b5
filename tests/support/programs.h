/* The two programs as processes, from the folder $PATHDEX_BIN. None outlives its test. */
#ifndef PDX_TESTS_SUPPORT_PROGRAMS_H
#define PDX_TESTS_SUPPORT_PROGRAMS_H

#include <sys/types.h>

#include "tests/support/test.h"

typedef struct process {
    pid_t pid; /* 0 once it has ended */
    const char *out_path, *err_path;
    int status; /* its exit status, or 128 plus its signal */
    const char *out, *err;
    const char *address; /* of a daemon */
} process;

/* Starts a shell command in which pathdex and pathdexd are in PATH. */
process *start(const char *command);

/* Waits for it to end, and fills in its status and output. */
process *finish(process *running);

#define run(...) finish(start(format(__VA_ARGS__)))

/* The output of a command that must succeed and print no error. */
const char *output_of(const process *ended);

/* Requires the exit status, and `part` in its errors. */
void assert_ended(const process *ended, int status, const char *part);

/* Waits until its errors hold `part`, and returns what follows that. */
const char *await_log(process *running, const char *part);

/* pathdexd on a free loopback port. start_daemon also waits until it is ready. */
process *launch_daemon(const char *arguments);
process *start_daemon(const char *arguments);

/* Sends SIGTERM, and requires the exit status 0. */
void stop_daemon(process *daemon);

/* Builds NAME.pdx from the text. */
void build_index(const char *name, const char *text);

/* Builds gene, banana, glycans, laugh and fruit, one of each kind, from the demo's inputs. */
void build_demo(void);

/*
 * Makes x.pdx, on which ENDLESS_QUERY has more matches than any machine can list. `flags` is empty,
 * or one flag of the build. The index is kept beside the programs until they change.
 */
void build_endless_index(const char *flags);

/* Params of mem.find on that index: a count that takes minutes, of 60,000 letters. */
const char *endless_count(const char *earlier_items, const char *more_options);

#define ENDLESS_QUERY "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"

/* Letters that match nothing. After each read, they keep its many rows from being noted as a flood.
 */
const char *no_flood(void);

#endif
