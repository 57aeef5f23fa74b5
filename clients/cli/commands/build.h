/* What `pathdex build` does for every kind: the output file, progress and the common flags. */
#ifndef PDX_CLI_COMMANDS_BUILD_H
#define PDX_CLI_COMMANDS_BUILD_H

#include "clients/cli/cli.h"
#include "index/store/writer.h"

/* A kind's own flags follow these. */
enum { CLI_BUILD_OUTPUT = 1, CLI_BUILD_NO_COMPRESS, CLI_BUILD_FLAG_COUNT };

#define CLI_BUILD_FLAGS                                                                            \
    CLI_HELP_FLAG, {"output", 'o', "NAME.pdx", "the index file to write or replace", NULL}, {      \
        "no_compress", 0, NULL, "a larger file that loads faster", NULL                            \
    }

typedef bool (*cli_builder)(cli_operands inputs, const void *options, pdx_writer *writer,
                            const pdx_progress *progress, pdx_error *error);

cli_exit cli_build(const cli_command *command, const char *kind, const pdx_flag *flags,
                   cli_operands inputs, cli_builder builder, const void *options);

/* The value of --max-memory. `bytes` stays as it is if that is NULL. */
bool cli_parse_max_memory(const char *value, uint64_t *bytes, pdx_error *error);

#endif
