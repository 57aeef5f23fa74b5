/* Errors. A function that can fail returns false or NULL and fills the pdx_error it was given. */
#ifndef PDX_BASE_ERROR_H
#define PDX_BASE_ERROR_H

#include <stdarg.h>

#include "index/base/base.h"
#include "index/base/status.h"

void pdx_error_setv(pdx_error *error, pdx_status status, const char *format, va_list arguments)
    PDX_PRINTF(3, 0);
void pdx_error_set(pdx_error *error, pdx_status status, const char *format, ...) PDX_PRINTF(3, 4);

/* Puts "place: " in front of the message. */
void pdx_error_prefix(pdx_error *error, const char *format, ...) PDX_PRINTF(2, 3);

/* PDX_IO, or PDX_NO_MEMORY, with "what: the text of errno". */
void pdx_error_set_errno(pdx_error *error, const char *format, ...) PDX_PRINTF(2, 3);

/* `return pdx_fail(...)`. These are macros so that the analyser sees the false. */
#define pdx_fail(...) (pdx_error_set(__VA_ARGS__), pdx_false())
#define pdx_fail_errno(...) (pdx_error_set_errno(__VA_ARGS__), pdx_false())
#define pdx_fail_in(...) (pdx_error_prefix(__VA_ARGS__), pdx_false())
#define pdx_fail_argument(error, ...) pdx_fail((error), PDX_BAD_ARGUMENT, __VA_ARGS__)

static inline bool pdx_false(void) {
    return false;
}

/* For an allocation whose size is not known, such as another library's. Returns false. */
static inline bool pdx_fail_memory(pdx_error *error) {
    return pdx_fail(error, PDX_NO_MEMORY, "out of memory");
}

#endif
