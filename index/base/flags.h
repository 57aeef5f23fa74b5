/* Command-line flags from a table, which also gives their help. */
#ifndef PDX_BASE_FLAGS_H
#define PDX_BASE_FLAGS_H

#include <stdio.h>

#include "index/base/error.h"

typedef struct pdx_flag {
    const char *name;     /* '_' in it is written '-' */
    char letter;          /* or 0 */
    const char *argument; /* its name in the help, or NULL for a switch */
    const char *help;
    const char *value; /* after parsing: the argument, "yes" for a switch, or NULL if absent */
} pdx_flag;

/* Flags may stand anywhere. The other words end up in argv from `*first_operand` on. */
bool pdx_flags_parse(pdx_flag *flags, size_t count, int argc, char **argv, int *first_operand,
                     pdx_error *error);

/* After that, for a flag that may be repeated: all its values. There are fewer than `argc`. */
size_t pdx_flags_values(pdx_flag *flags, size_t count, const pdx_flag *repeated, int argc,
                        char **argv, const char **values);

void pdx_flags_help(const pdx_flag *flags, size_t count, FILE *out);

/* The flag as users write it, like "--min-length". */
typedef struct pdx_flag_name {
    char text[40];
} pdx_flag_name;

pdx_flag_name pdx_flag_spelling(const pdx_flag *flag);

#endif
