#include "clients/cli/cli.h"

#include <unistd.h>

#include "clients/cli/output_file.h"
#include "index/base/file_io.h"

void cli_say(const char *format, ...) {
    pdx_error line;
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(&line, PDX_OK, format, arguments);
    va_end(arguments);
    fprintf(stderr, "pathdex: %s\n", line.message);
}

cli_exit cli_usage_error(const cli_command *command, const char *format, ...) {
    pdx_error mistake;
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(&mistake, PDX_BAD_ARGUMENT, format, arguments);
    va_end(arguments);
    cli_say("%s", mistake.message);
    fprintf(stderr, "Usage: pathdex %s %s\nTry 'pathdex %s --help'.\n", command->name,
            command->operands, command->name);
    return CLI_USAGE;
}

static bool has_session(const pdx_flag *flags, size_t count) {
    return count >= CLI_SESSION_FLAG_COUNT && strcmp(flags[CLI_SERVER].name, "server") == 0;
}

/* The command's own come first. */
static void print_flags(const pdx_flag *flags, size_t count) {
    const bool connects = has_session(flags, count);
    const size_t own = connects ? CLI_SESSION_FLAG_COUNT : 1;
    pdx_flags_help(flags + own, count - own, stdout);
    if (connects)
        pdx_flags_help(flags + CLI_OUTPUT, own - CLI_OUTPUT, stdout);
    pdx_flags_help(flags, 1, stdout);
    if (connects) {
        puts("\nConnecting to a daemon:");
        pdx_flags_help(flags + CLI_SERVER, CLI_OUTPUT - CLI_SERVER, stdout);
    }
}

bool cli_parse(const cli_command *command, pdx_flag *flags, size_t flag_count, int argc,
               char **argv, size_t least, size_t most, cli_operands *operands, cli_exit *status) {
    pdx_error error;
    int first;
    if (!pdx_flags_parse(flags, flag_count, argc, argv, &first, &error)) {
        *status = cli_usage_error(command, "%s", error.message);
        return false;
    }
    *operands = (cli_operands){argv + first, (size_t)(argc - first)};
    *status = CLI_DONE;
    if (flags[0].value) {
        printf("Usage: pathdex %s %s\n\n%s.\nExample: pathdex %s %s\n\nOptions:\n", command->name,
               command->operands, command->summary, command->name, command->example);
        print_flags(flags, flag_count);
        return false;
    }
    if (operands->count < least)
        *status = cli_usage_error(command, "an argument is missing");
    else if (operands->count > most)
        *status = cli_usage_error(command, "unexpected argument '%s'", operands->words[most]);
    else if (has_session(flags, flag_count))
        *status = cli_finish(
            cli_output_open(flags[CLI_OUTPUT].value, operands->words, operands->count, &error),
            &error);
    return *status == CLI_DONE;
}

void cli_shorten_min_length(pdx_flag *flags, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(flags[i].name, "min_length") == 0)
            flags[i].letter = 'l';
}

bool cli_parse_part(const pdx_flag *flag, uint32_t most, uint32_t *number, uint32_t *count,
                    pdx_error *error) {
    if (!flag->value)
        return true;
    pdx_span rest = pdx_span_of(flag->value);
    uint64_t part;
    uint64_t parts;
    if (!pdx_parse_number(pdx_span_cut(&rest, '/'), &part) || !pdx_parse_number(rest, &parts) ||
        part < 1 || part > parts || parts > most)
        return pdx_fail_argument(error,
                                 "%s must be like 2/8, from 1/N to N/N with N at most %u, not '%s'",
                                 pdx_flag_spelling(flag).text, most, flag->value);
    *number = (uint32_t)part;
    *count = (uint32_t)parts;
    return true;
}

cli_exit cli_finish(bool ok, const pdx_error *error) {
    if (!ok)
        cli_say("%s", error->message);
    return ok ? CLI_DONE : CLI_FAILED;
}

bool cli_write(pdx_buffer *text, pdx_error *error) {
    bool ok =
        pdx_buffer_ok(text, error) && (pdx_write_fully(STDOUT_FILENO, text->data, text->size) ||
                                       pdx_fail_errno(error, "cannot write to standard output"));
    text->size = 0;
    return ok;
}

void cli_tsv_field(pdx_buffer *out, pdx_span text) {
    static const char named[4] = "\\\t\n\r";
    for (const char *c = text.data; c < text.data + text.size; c++) {
        if (*c != '\\' && (unsigned char)*c >= 0x20 && *c != 0x7f) {
            pdx_buffer_put(out, *c);
            continue;
        }
        const char *name = memchr(named, *c, sizeof named);
        char escape[8];
        if (name)
            snprintf(escape, sizeof escape, "\\%c", "\\tnr"[name - named]);
        else
            snprintf(escape, sizeof escape, "\\x%02x", (unsigned char)*c);
        pdx_buffer_text(out, escape);
    }
}
