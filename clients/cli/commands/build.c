#include "clients/cli/commands/build.h"

#include <signal.h>
#include <sys/stat.h>

#include "clients/cli/progress_line.h"
#include "index/base/clock.h"
#include "index/index.h"

static bool same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

cli_exit cli_build(const cli_command *command, const char *kind, const pdx_flag *flags,
                   cli_operands inputs, cli_builder builder, const void *options) {
    const char *output = flags[CLI_BUILD_OUTPUT].value;
    if (!output || output[0] == 0 || strcmp(output, "-") == 0)
        return cli_usage_error(command, "name the index file with -o NAME.pdx");
    for (size_t i = 0; i < inputs.count; i++)
        if (same_file(strcmp(inputs.words[i], "-") == 0 ? "/dev/stdin" : inputs.words[i], output))
            return cli_usage_error(command, "%s is an input, and the index would replace it",
                                   output);
    /* So that a limit on file size is an error with a message. */
    signal(SIGXFSZ, SIG_IGN);
    pdx_error error;
    cli_progress progress;
    cli_progress_start(&progress);
    /* Opened first, so that a path that cannot be written fails before the long work. */
    pdx_writer *writer = pdx_writer_open(output, kind, !flags[CLI_BUILD_NO_COMPRESS].value,
                                         &progress.callbacks, &error);
    bool ok = writer && builder(inputs, options, writer, &progress.callbacks, &error) &&
              pdx_writer_commit(writer, &error);
    pdx_writer_close(writer);
    cli_progress_stop(&progress);
    if (ok && progress.on_terminal)
        cli_say("built %s in %.1f s", output, (double)(pdx_now() - progress.start) / PDX_SECOND);
    if (ok && !pdx_span_ends_with(pdx_span_of(output), PDX_INDEX_SUFFIX))
        cli_say("note: queries and pathdexd know an index file by the ending " PDX_INDEX_SUFFIX
                ", which %s lacks",
                output);
    return cli_finish(ok, &error);
}

bool cli_parse_max_memory(const char *value, uint64_t *bytes, pdx_error *error) {
    return !value || pdx_parse_size(pdx_span_of(value), bytes) ||
           pdx_fail_argument(error, "--max-memory must be a size, like 4G, not '%s'", value);
}
