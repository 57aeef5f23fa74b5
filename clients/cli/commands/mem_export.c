/* pathdex export gfa. */
#include "clients/cli/commands/export.h"
#include "index/mem/mem.h"

static bool print_gfa(const pdx_index *index, bool is_plain, pdx_error *error) {
    return (is_plain ? pdx_mem_export_plain_gfa : pdx_mem_export_gfa)(index->view, stdout, error);
}

static cli_exit run_export(const cli_command *command, int argc, char **argv) {
    static const cli_exporter gfa = {
        .kind = &pdx_mem_kind,
        .refusal = "; only a mem index holds a GFA",
        .flag = {"plain", 0, NULL,
                 "GFA 1 for strict parsers: no block lines, and names that it allows", NULL},
        .print = print_gfa,
    };
    return cli_export(&gfa, command, argc, argv);
}

const cli_command cli_export_gfa = {
    .name = "export gfa",
    .operands = "NAME.pdx [--plain]",
    .summary = "Print the graph of a mem index as GFA or xGFA",
    .example = "covid.pdx > covid.gfa",
    .run = run_export,
};
