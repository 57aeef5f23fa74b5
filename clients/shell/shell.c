/* pathdex shell: on a terminal, or for a script on standard input. */
#include "clients/shell/internal.h"

#include <langinfo.h>
#include <locale.h>
#include <unistd.h>

#include "index/formats/io/lines.h"

/* It goes on after a line that fails, and fails at the end. */
static bool run_script(shell *state, pdx_error *error) {
    pdx_lines lines;
    pdx_span line;
    pdx_read read = PDX_READ_FAILED;
    size_t failures = 0;
    bool ok = pdx_lines_open(&lines, "-", NULL, error);
    lines.keeps_bytes = true;
    while (ok && !state->is_over && (read = pdx_lines_next(&lines, &line, error)) == PDX_READ_ONE) {
        if (!shell_run_line(state, line, error)) {
            cli_say("line %zu: %s", (size_t)lines.number, error->message);
            failures++;
        }
    }
    pdx_lines_close(&lines);
    return read != PDX_READ_FAILED &&
           (failures == 0 || pdx_fail(error, PDX_BAD_INPUT, "%zu line%s failed", failures,
                                      failures == 1 ? "" : "s"));
}

/* Names are UTF-8 whatever the locale, and libedit drops what its locale cannot read. */
static void use_utf8(void) {
    setlocale(LC_CTYPE, "");
    if (strcmp(nl_langinfo(CODESET), "ANSI_X3.4-1968") == 0)
        setlocale(LC_CTYPE, "C.UTF-8");
}

static cli_exit run_shell(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {CLI_SESSION_FLAGS};
    cli_operands index;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 0, 1, &index, &status))
        return status;
    bool on_screen = isatty(STDOUT_FILENO);
    shell state = {.daemon = {.flags = flags},
                   .mode = flags[CLI_JSON].value ? SHELL_JSON
                           : on_screen           ? SHELL_TABLE
                                                 : SHELL_TSV,
                   .is_interactive = on_screen && isatty(STDIN_FILENO)};
    pdx_error error;
    use_utf8();
    bool ok = index.count == 0 || shell_use(&state, index.words[0], &error);
    /* A file may still be opened with 'use', and a script may begin with that. */
    if (index.count == 0 && state.is_interactive && !shell_refresh(&state.daemon, &error))
        cli_say("%s", error.message);
    if (ok && state.is_interactive)
        puts("pathdex " PDX_VERSION ". 'help' lists the commands, and Ctrl-D leaves.");
    ok = ok && (state.is_interactive ? shell_edit : run_script)(&state, &error);
    shell_disconnect(&state.daemon);
    pdx_free(state.index);
    return cli_finish(ok, &error);
}

const cli_command cli_shell = {
    .name = "shell",
    .operands = "[INDEX] [options]",
    .summary = "Ask queries interactively, or from a script on standard input",
    .example = "covid.pdx",
    .run = run_shell,
};
