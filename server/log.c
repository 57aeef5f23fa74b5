#include "server/log.h"

#include <stdio.h>

#include "index/base/error.h"

static bool quiet;

void pdx_log_be_quiet(void) {
    quiet = true;
}

/* Formatted as an error is, so that users' text is escaped and cannot forge a line. */
static void PDX_PRINTF(1, 0) write_line(const char *format, va_list arguments) {
    pdx_error line;
    pdx_error_setv(&line, PDX_OK, format, arguments);
    fprintf(stderr, "pathdexd: %s\n", line.message);
}

void pdx_log_info(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!quiet)
        write_line(format, arguments);
    va_end(arguments);
}

void pdx_log_problem(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_line(format, arguments);
    va_end(arguments);
}
