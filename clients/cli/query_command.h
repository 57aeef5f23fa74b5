/* The opening and the end of a command that streams its words through one method. */
#ifndef PDX_CLI_QUERY_COMMAND_H
#define PDX_CLI_QUERY_COMMAND_H

#include "clients/cli/input/query_words.h"
#include "clients/cli/query_stream.h"

/* Start with zeros, but for the stream's method, `next` and `print`. Their context is the query. */
typedef struct cli_query {
    cli_stream stream;
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS];
    const char *index;
    cli_operands arguments; /* after the index */
    cli_words words;
    cli_session session;
    pdx_buffer label; /* the query as the output repeats it */
} cli_query;

/* As cli_stream_parse. */
bool cli_query_parse(cli_query *query, const cli_command *command, int argc, char **argv,
                     cli_exit *status);

/* Opens the words and the session. End with cli_query_finish or cli_query_close in any case. */
bool cli_query_open(cli_query *query, pdx_error *error);
void cli_query_close(cli_query *query);

/* Runs the stream if all is `ok` so far, closes the query, and reports any error. */
cli_exit cli_query_finish(cli_query *query, bool ok, pdx_error *error);

#endif
