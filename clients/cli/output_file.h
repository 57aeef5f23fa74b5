/* -o FILE: standard output goes to a file, which is replaced only if the command succeeds. */
#ifndef PDX_CLIENTS_CLI_OUTPUT_FILE_H
#define PDX_CLIENTS_CLI_OUTPUT_FILE_H

#include "clients/cli/cli.h"

/* `path` may be NULL or "-". It must not be one of the operands. */
bool cli_output_open(const char *path, cli_operands operands, pdx_error *error);

/* Once, when all is written. */
bool cli_output_close(bool keeps, pdx_error *error);

#endif
