/* pathdex: finds the command. */
#include "clients/cli/cli.h"
#include "clients/cli/output_file.h"
#include "clients/cli/spelling.h"
#include "index/base/file_io.h"
#include "protocol/methods.h"

static const cli_command *const commands[] = {
    &cli_build_mem,
    &cli_mem,
    &cli_align,
    &cli_gather,
    &cli_export_gfa,
    &cli_build_st,
    &cli_st_reach,
    &cli_st_locus,
    &cli_st_nodes,
    &cli_st_contains,
    &cli_st_subpatterns,
    &cli_build_paths,
    &cli_paths_match,
    &cli_paths_table,
    &cli_paths_find,
    &cli_paths_trees,
    &cli_paths_nodes,
    &cli_build_join,
    &cli_join_reach,
    &cli_join_predecessors,
    &cli_join_successors,
    &cli_join_common,
    &cli_export_join_graph,
    &cli_build_lcp,
    &cli_lcp_array,
    &cli_lcp_order,
    &cli_lcp_between,
    &cli_lcp_ms,
    &cli_shell,
    &cli_bench,
    &cli_draw_mem,
    &cli_draw_align,
    &cli_draw_match,
    &cli_draw_st,
    &cli_draw_paths,
    &cli_draw_join,
    &cli_call,
    &cli_status,
    &cli_info,
    &cli_verify,
};

/* Lists the commands that start with `word`, or all if it is NULL. */
static void print_help(const char *word, FILE *out) {
    fputs("Usage: pathdex COMMAND [options] ...\n\nCommands:\n", out);
    for (size_t i = 0; i < PDX_COUNT(commands); i++) {
        pdx_span name = pdx_span_of(commands[i]->name);
        if (!word || pdx_span_is(pdx_span_word(&name), word))
            fprintf(out, "  %-17s %s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\n'pathdex COMMAND --help' shows a command's options and an example.\n"
          "An INDEX is a .pdx file, or the name of an index that pathdexd serves.\n",
          out);
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

/* Names the command that is a few slips away. `second` is NULL unless `first` starts some. */
static void say_unknown(const char *first, const char *second) {
    const char *space = second ? " " : "";
    cli_say("unknown command '%s%s%s'", first, space, second ? second : "");
    for (size_t i = 0; i < PDX_COUNT(commands); i++) {
        pdx_span rest = pdx_span_of(commands[i]->name);
        const pdx_span word = pdx_span_word(&rest);
        const pdx_span meant = second ? pdx_span_trim(rest) : word;
        if ((!second || pdx_span_is(word, first)) &&
            cli_is_near(pdx_span_of(second ? second : first), meant)) {
            cli_say("did you mean '%s%s%s'?", second ? first : "", space, PDX_SHOW(meant));
            return;
        }
    }
    if (second && strcmp(first, "build") == 0)
        cli_say("the kind of index comes first, as in 'pathdex build mem %s -o NAME.pdx'", second);
}

/* `words` begins after the program's name. With `helps`, a command only shows its help. */
static cli_exit run(int count, char **words, bool helps) {
    const char *first = count > 0 ? words[0] : "";
    const char *second = count > 1 ? words[1] : "";
    const char *group = NULL;
    for (size_t i = 0; i < PDX_COUNT(commands); i++) {
        const cli_command *command = commands[i];
        pdx_span name = pdx_span_of(command->name);
        if (!pdx_span_is(pdx_span_word(&name), first))
            continue;
        int last = name.size > 0 ? 1 : 0;
        if (last == 0 || pdx_span_is(pdx_span_word(&name), second))
            return helps ? command->run(command, 2, (char *[]){words[last], "--help", NULL})
                         : command->run(command, count - last, words + last);
        group = first;
    }
    if (strcmp(first, "--version") == 0) {
        puts("pathdex " PDX_VERSION);
        return CLI_DONE;
    }
    if (helps || (group && asks_for_help(second))) {
        print_help(group, stdout);
        return CLI_DONE;
    }
    const pdx_method *method = pdx_method_named(pdx_span_of(first));
    if (method) {
        cli_say("'%s' is a method, for 'pathdex call %s' or 'pathdex shell'", first, first);
        group = method->kind;
    } else if (group && count == 1) {
        cli_say("'%s' needs a second word", group);
    } else if (count > 0) {
        say_unknown(first, group ? second : NULL);
    }
    print_help(group, stderr);
    return CLI_USAGE;
}

int main(int argc, char **argv) {
    pdx_reserve_standard_streams();
    bool helps = argc > 1 && asks_for_help(argv[1]);
    int skipped = helps ? 2 : 1;
    cli_exit status = run(argc - skipped, argv + skipped, helps);
    pdx_error error;
    if (status == CLI_DONE && (fflush(stdout) != 0 || ferror(stdout)))
        status = cli_finish(pdx_fail_errno(&error, "cannot write to standard output"), &error);
    if (!cli_output_close(status == CLI_DONE, &error))
        status = cli_finish(false, &error);
    return (int)status;
}
