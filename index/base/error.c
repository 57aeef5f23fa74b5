#include "index/base/error.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "index/base/text.h"

void pdx_error_setv(pdx_error *error, pdx_status status, const char *format, va_list arguments) {
    char raw[PDX_MESSAGE_SIZE];
    vsnprintf(raw, sizeof raw, format, arguments);
    error->status = status;
    pdx_escape(pdx_span_of(raw), error->message, sizeof error->message);
}

void pdx_error_set(pdx_error *error, pdx_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(error, status, format, arguments);
    va_end(arguments);
}

void pdx_error_prefix(pdx_error *error, const char *format, ...) {
    pdx_error place;
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(&place, error->status, format, arguments);
    va_end(arguments);
    pdx_error_set(error, error->status, "%s: %s", place.message, error->message);
}

void pdx_error_set_errno(pdx_error *error, const char *format, ...) {
    pdx_status status = errno == ENOMEM ? PDX_NO_MEMORY : PDX_IO;
    const char *cause = errno == ENOMEM ? "out of memory" : strerror(errno);
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(error, status, format, arguments);
    va_end(arguments);
    pdx_error_set(error, status, "%s: %s", error->message, cause);
}
