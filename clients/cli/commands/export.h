/* What the export commands share: one index file of one kind, and one flag. */
#ifndef PDX_CLI_COMMANDS_EXPORT_H
#define PDX_CLI_COMMANDS_EXPORT_H

#include "clients/cli/cli.h"
#include "index/index.h"

typedef struct cli_exporter {
    const pdx_kind *kind;
    const char *refusal; /* ends the message that names another kind */
    pdx_flag flag;
    bool (*print)(const pdx_index *index, bool has_flag, pdx_error *error);
} cli_exporter;

cli_exit cli_export(const cli_exporter *exporter, const cli_command *command, int argc,
                    char **argv);

#endif
