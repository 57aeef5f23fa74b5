/* The daemon's messages, one line each, on standard error. */
#ifndef PDX_SERVER_LOG_H
#define PDX_SERVER_LOG_H

#include "index/base/base.h"

/* Drops everything but warnings and errors. Call it before any thread starts. */
void pdx_log_be_quiet(void);

void pdx_log_info(const char *format, ...) PDX_PRINTF(1, 2);
void pdx_log_problem(const char *format, ...) PDX_PRINTF(1, 2);

#endif
