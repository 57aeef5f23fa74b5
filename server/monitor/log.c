#include "server/monitor/log.h"

#include <stdatomic.h>
#include <stdio.h>

#include "index/base/error.h"

static _Atomic pdx_log_level shown = PDX_LOG_INFO;

void pdx_log_set_level(pdx_log_level level) {
    shown = level;
}

bool pdx_log_shows(pdx_log_level level) {
    return level <= shown;
}

/* Formatted as an error is, so that users' text is escaped and cannot forge a line. */
void pdx_log(pdx_log_level level, const char *format, ...) {
    pdx_error line;
    va_list arguments;
    if (!pdx_log_shows(level))
        return;
    va_start(arguments, format);
    pdx_error_setv(&line, PDX_OK, format, arguments);
    va_end(arguments);
    fprintf(stderr, "pathdexd: %s\n", line.message);
}
