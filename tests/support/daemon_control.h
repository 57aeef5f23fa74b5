/* For the tests that operate a daemon: its figures, its HTTP port, and its files. */
#ifndef PDX_TESTS_SUPPORT_DAEMON_CONTROL_H
#define PDX_TESTS_SUPPORT_DAEMON_CONTROL_H

#include "tests/support/rpc.h"

#define PONG "\"pong\""
#define QUERY_TOKEN "query-0123456789abcdef"
#define ADMIN_TOKEN "admin-0123456789abcdef"
#define METRICS_TOKEN "metrics-0123456789abcdef"

/* Tries again until the condition holds. The limit is only so that a hang ends. */
#define await_that(condition)                                                                      \
    for (size_t tries_ = 0; !(condition);)                                                         \
    pause_or_fail(&tries_, #condition)
void pause_or_fail(size_t *tries, const char *what);

/* How many times more a test of load does: $PATHDEX_SOAK, or 1. */
size_t soak_factor(void);

/* Writes the file "tokens", with those three. */
void write_tokens(void);

/* It stays open until the test ends. */
pdx_client *open_client(pdx_client_options options);

/* The first number of that key in stats(). */
uint64_t stat_of(pdx_client *admin, const char *key);

/* A number of KiB from the process's status, like "VmHWM". */
uint64_t kibibytes_of(const process *daemon, const char *key);

/* Of a daemon with --http. */
const char *http_address(process *daemon);

/* The whole response. */
const char *http_exchange(process *daemon, const char *request);
const char *http_get(process *daemon, const char *path);

/* Puts a copy in its place with a rename, as a build does. */
void install(const char *from, const char *to);

/* Until the descriptor is closed, the daemon's open() of the file waits. It may skip the test. */
int hold_back(const char *path);

/* Params of mem.find on the endless index: a count that needs a worker, and its answer. */
#define WORKER_QUERY "[\"x\", [\"GGCGGCGGCGGC\"], {\"min_length\": 12, \"count\": true}]"
#define WORKER_ANSWER "[9997]"

#endif
