#include "clients/cli/commands/export.h"

cli_exit cli_export(const cli_exporter *exporter, const cli_command *command, int argc,
                    char **argv) {
    pdx_flag flags[] = {CLI_HELP_FLAG, exporter->flag};
    cli_operands paths;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, 1, &paths, &status))
        return status;
    const char *path = paths.words[0];
    pdx_error error;
    pdx_index *index = pdx_index_open(path, &error);
    bool ok =
        index &&
        (index->kind == exporter->kind || pdx_fail(&error, PDX_WRONG_KIND, "the kind of %s is %s%s",
                                                   path, index->kind->name, exporter->refusal)) &&
        exporter->print(index, flags[1].value != NULL, &error);
    pdx_index_close(index);
    return cli_finish(ok, &error);
}
