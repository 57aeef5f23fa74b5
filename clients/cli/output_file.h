/* -o FILE: standard output goes to a file, which is replaced only if the command succeeds. */
#ifndef PDX_CLIENTS_CLI_OUTPUT_FILE_H
#define PDX_CLIENTS_CLI_OUTPUT_FILE_H

#include "index/base/error.h"

/* `path` may be NULL or "-". It must not be one of the inputs. */
bool cli_output_open(const char *path, char *const *inputs, size_t count, pdx_error *error);

/* Once, when all is written. */
bool cli_output_close(bool keeps, pdx_error *error);

#endif
