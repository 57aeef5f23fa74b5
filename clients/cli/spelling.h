/* The nearest of some names to a word that was mistyped. */
#ifndef PDX_CLIENTS_CLI_SPELLING_H
#define PDX_CLIENTS_CLI_SPELLING_H

#include "index/base/names.h"

/* Whether a few slips of the fingers, and the case of letters, are all that tell them apart. */
bool cli_is_near(pdx_span typed, pdx_span name);

/* PDX_BAD_ARGUMENT: "there is no WHAT 'typed'", and the nearest name or else `advice`. */
bool cli_fail_unknown(const char *what, pdx_span typed, const pdx_texts *names, const char *advice,
                      pdx_error *error);

#endif
