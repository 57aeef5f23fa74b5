/* The opening and the end of a command that streams reads through a method of a mem index. */
#ifndef PDX_CLI_COMMANDS_READ_QUERY_H
#define PDX_CLI_COMMANDS_READ_QUERY_H

#include "clients/cli/input/reads.h"

/* Three of them are for reading the reads, and the others the command's. */
enum { CLI_READ_QUERY_OWN_FLAGS = 8 };

/* Start with zeros, but for the stream's method and `print`. Its context is the query. */
typedef struct cli_read_query {
    cli_stream stream;
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS + CLI_READ_QUERY_OWN_FLAGS];
    size_t flag_count;
    cli_operands operands;
    const pdx_flag *mates, *cram_reference;
    uint32_t slice, slices; /* of --partial, or zeros */
    cli_reads reads;
    cli_session session;
    /* Of the index, until the next request. It is nil if the index is wrong, which the first batch
     * then tells. */
    msgpack_object info;
} cli_read_query;

/* Adds a flag of the command's own, before parsing. It is shown after the method's options. */
const pdx_flag *cli_read_query_flag(cli_read_query *query, pdx_flag flag);

/* As cli_stream_parse. */
bool cli_read_query_parse(cli_read_query *query, const cli_command *command, int argc, char **argv,
                          cli_exit *status);

/* Opens the reads and the session. End with cli_read_query_finish in any case. */
bool cli_read_query_open(cli_read_query *query, pdx_error *error);

/* Closes the query, and reports any error. */
cli_exit cli_read_query_finish(cli_read_query *query, bool ok, pdx_error *error);

#endif
