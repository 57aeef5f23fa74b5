/* Independent tasks, shared among a few threads. */
#ifndef PDX_BASE_PARALLEL_H
#define PDX_BASE_PARALLEL_H

#include "index/base/error.h"

typedef bool pdx_task(void *context, size_t number, pdx_error *error);

/*
 * Runs the tasks 0 to count - 1, and gives the error of the first that fails, as a loop would. With
 * `is_heavy` it starts threads beside the caller's, if there are cores for them and it can.
 */
bool pdx_run_tasks(pdx_task *task, void *context, size_t count, bool is_heavy, pdx_error *error);

#endif
