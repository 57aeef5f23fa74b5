#include "index/base/error.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "index/base/text.h"

static bool is_inside_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

/* A message ends in its line and its cause, and a long path must not push those out. */
static void shorten_middle(char *text, size_t size) {
    enum { HEAD = 300, TAIL = 600 };
    char *from = text + HEAD;
    const char *to = text + size - TAIL;
    while (from > text && is_inside_character(*from))
        from--;
    while (is_inside_character(*to))
        to++;
    memmove(stpcpy(from, "..."), to, strlen(to) + 1);
}

void pdx_error_setv(pdx_error *error, pdx_status status, const char *format, va_list arguments) {
    enum { SPARE = 8 }; /* that pdx_escape keeps free */
    char raw[2 * PATH_MAX];
    size_t size = (size_t)vsnprintf(raw, sizeof raw, format, arguments);
    if (size > PDX_MESSAGE_SIZE - SPARE && size < sizeof raw)
        shorten_middle(raw, size);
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
