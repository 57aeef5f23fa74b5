/* pathdex export gfa. */
#include "clients/cli/cli.h"
#include "index/index.h"
#include "index/mem/mem.h"

static cli_exit run_export(const cli_command *command, int argc, char **argv) {
    enum { PLAIN = 1 };
    pdx_flag flags[] = {
        CLI_HELP_FLAG,
        {"plain", 0, NULL, "GFA 1 for strict parsers: no block lines, and names that it allows",
         NULL},
    };
    cli_operands paths;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, 1, &paths, &status))
        return status;
    pdx_error error;
    pdx_index *index = pdx_index_open(paths.words[0], &error);
    bool ok =
        index &&
        (index->kind == &pdx_mem_kind ||
         pdx_fail(&error, PDX_WRONG_KIND, "the kind of %s is %s; only a mem index holds a GFA",
                  paths.words[0], index->kind->name)) &&
        (flags[PLAIN].value ? pdx_mem_export_plain_gfa : pdx_mem_export_gfa)(index->view, stdout,
                                                                             &error);
    pdx_index_close(index);
    return cli_finish(ok, &error);
}

const cli_command cli_export_gfa = {
    .name = "export gfa",
    .operands = "NAME.pdx [--plain]",
    .summary = "Print the graph of a mem index as GFA or xGFA",
    .example = "covid.pdx > covid.gfa",
    .run = run_export,
};
