/* pathdex build paths. */
#include "clients/cli/commands/paths_build.h"

#include "clients/cli/commands/build.h"
#include "index/formats/tables/table.h"
#include "index/paths/paths.h"

bool cli_reading_from_flags(pdx_node_labelled_options *options, const pdx_flag *flags,
                            pdx_error *error) {
    *options = (pdx_node_labelled_options){
        .format = flags[0].value, .label = flags[1].value, .skip_invalid = flags[3].value != NULL};
    return (!options->format || pdx_node_labelled_check_format(options->format, error)) &&
           (!flags[2].value || pdx_separator_named(flags[2].value, &options->separator, error));
}

typedef struct build_options {
    pdx_node_labelled_options reading;
    pdx_paths_options index;
} build_options;

static bool build(cli_operands inputs, const void *context, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    const build_options *options = context;
    pdx_node_labelled input = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = pdx_node_labelled_read(&input, inputs.words[i], &options->reading, progress, error);
    ok = ok && pdx_node_labelled_name_taxa(&input, &options->reading, progress, error) &&
         pdx_paths_build(&input, &options->index, writer, progress, error);
    pdx_node_labelled_free(&input);
    return ok;
}

static cli_exit run_build(const cli_command *command, int argc, char **argv) {
    enum { LINKAGES = CLI_BUILD_FLAG_COUNT + CLI_READING_FLAG_COUNT, SPANNING_TREE };
    pdx_flag flags[] = {
        CLI_BUILD_FLAGS,
        CLI_READING_FLAGS,
        {"linkages", 0, NULL, "make each linkage of a glycan a node between its residues", NULL},
        {"spanning_tree", 0, NULL, "index a digraph by a spanning tree: fast, but misses paths",
         NULL},
    };
    cli_operands inputs;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &inputs, &status))
        return status;
    build_options options = {.index.spanning_tree = flags[SPANNING_TREE].value != NULL};
    pdx_error error;
    if (!cli_reading_from_flags(&options.reading, flags + CLI_BUILD_FLAG_COUNT, &error))
        return cli_usage_error(command, "%s", error.message);
    options.reading.linkages = options.index.linkages = flags[LINKAGES].value != NULL;
    return cli_build(command, pdx_paths_kind.name, flags, inputs, build, &options);
}

const cli_command cli_build_paths = {
    .name = "build paths",
    .operands = "[options] INPUT... -o NAME.pdx",
    .summary = "Index trees, glycans, XML or pathways for where paths of labels occur",
    .example = "glycans.tsv --skip-invalid -o glycans.pdx",
    .run = run_build,
};
