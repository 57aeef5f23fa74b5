/* What the commands of pathdex share: their table, their flags and how they end. */
#ifndef PDX_CLIENTS_CLI_CLI_H
#define PDX_CLIENTS_CLI_CLI_H

#include "index/base/buffer.h"
#include "index/base/flags.h"

typedef enum cli_exit { CLI_DONE, CLI_FAILED, CLI_USAGE } cli_exit;

typedef struct cli_command {
    const char *name; /* one word or two */
    const char *operands;
    const char *summary;
    const char *example;
    /* argv[0] is the last word of the name. */
    cli_exit (*run)(const struct cli_command *command, int argc, char **argv);
} cli_command;

extern const cli_command cli_build_mem, cli_mem, cli_align, cli_gather, cli_export_gfa;
extern const cli_command cli_build_st, cli_st_reach, cli_st_locus, cli_st_nodes, cli_st_contains,
    cli_st_subpatterns;
extern const cli_command cli_build_paths, cli_paths_match, cli_paths_table, cli_paths_find,
    cli_paths_trees, cli_paths_nodes;
extern const cli_command cli_build_join, cli_export_join_graph, cli_join_reach,
    cli_join_predecessors, cli_join_successors, cli_join_common;
extern const cli_command cli_build_lcp, cli_lcp_array, cli_lcp_order, cli_lcp_between, cli_lcp_ms;
extern const cli_command cli_draw_mem, cli_draw_align, cli_draw_match, cli_draw_st, cli_draw_paths,
    cli_draw_join;
extern const cli_command cli_shell, cli_bench, cli_call, cli_status, cli_info, cli_verify;

/* Every command's first flag. */
#define CLI_HELP_FLAG                                                                              \
    { "help", 'h', NULL, "show this help", NULL }

/* The places of CLI_SESSION_FLAGS. A command's own flags follow these. */
enum {
    CLI_SERVER = 1,
    CLI_TOKEN_FILE,
    CLI_TLS_CA,
    CLI_RETRY,
    CLI_PATIENCE,
    CLI_OUTPUT,
    CLI_THREADS,
    CLI_JSON,
    CLI_SESSION_FLAG_COUNT
};

typedef struct cli_operands {
    char **words;
    size_t count;
} cli_operands;

/* False if the command is over, with `status`: after --help, or a mistake that it has reported. */
bool cli_parse(const cli_command *command, pdx_flag *flags, size_t flag_count, int argc,
               char **argv, size_t least, size_t most, cli_operands *operands, cli_exit *status);

/* Lets -l stand for --min-length. */
void cli_shorten_min_length(pdx_flag *flags, size_t count);

/* A flag like 2/8, of at most `most` parts. Both numbers stay as they are if it is absent. */
bool cli_parse_part(const pdx_flag *flag, uint32_t most, uint32_t *number, uint32_t *count,
                    pdx_error *error);

/* Prints a line on standard error. */
void cli_say(const char *format, ...) PDX_PRINTF(1, 2);

cli_exit cli_usage_error(const cli_command *command, const char *format, ...) PDX_PRINTF(2, 3);

/* Reports the error unless `ok`. */
cli_exit cli_finish(bool ok, const pdx_error *error);

/* Writes the buffer to standard output and empties it. */
bool cli_write(pdx_buffer *text, pdx_error *error);

/* Appends a field of a TSV line. A backslash, tab, LF and CR become \\, \t, \n and \r, and any
 * other control byte \xNN. */
void cli_tsv_field(pdx_buffer *out, pdx_span text);

#endif
