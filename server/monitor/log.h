/* The daemon's messages, one line each, on standard error. Any thread may log. */
#ifndef PDX_SERVER_MONITOR_LOG_H
#define PDX_SERVER_MONITOR_LOG_H

#include "index/base/base.h"

typedef enum pdx_log_level {
    PDX_LOG_ERROR,
    PDX_LOG_WARNING,
    PDX_LOG_INFO,
    PDX_LOG_DEBUG,
} pdx_log_level;

/* Drops what is less urgent from now on. */
void pdx_log_set_level(pdx_log_level level);

bool pdx_log_shows(pdx_log_level level);

void pdx_log(pdx_log_level level, const char *format, ...) PDX_PRINTF(2, 3);

#endif
