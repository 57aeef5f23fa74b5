/* What the shell knows of each method beyond the daemon's table: an example, and its columns. */
#ifndef PDX_SHELL_METHOD_EXAMPLES_H
#define PDX_SHELL_METHOD_EXAMPLES_H

#include "index/base/text.h"

typedef struct shell_guide {
    const char *method;
    const char *example; /* its arguments */
    const char *columns; /* words. For a list of maps, the keys to show, or NULL for all */
} shell_guide;

/* For a method that it does not know, one without an example. */
shell_guide shell_guide_to(pdx_span method);

#endif
