#include "clients/cli/query_command.h"

bool cli_query_parse(cli_query *query, const cli_command *command, int argc, char **argv,
                     cli_exit *status) {
    const pdx_flag common[] = {CLI_SESSION_FLAGS};
    cli_operands operands;
    memcpy(query->flags, common, sizeof common);
    if (!cli_stream_parse(&query->stream, command, query->flags, argc, argv, &operands, status))
        return false;
    query->stream.context = query;
    query->index = operands.words[0];
    query->arguments = (cli_operands){operands.words + 1, operands.count - 1};
    return true;
}

bool cli_query_open(cli_query *query, pdx_error *error) {
    return cli_words_open(&query->words, query->arguments, true, error) &&
           cli_session_open(&query->session, query->flags, query->index, query->stream.method->kind,
                            true, error);
}

void cli_query_close(cli_query *query) {
    pdx_client_close(query->session.client);
    cli_words_close(&query->words);
    pdx_buffer_free(&query->label);
}

cli_exit cli_query_finish(cli_query *query, bool ok, pdx_error *error) {
    ok = ok && cli_stream_run(&query->stream, &query->session, error);
    cli_query_close(query);
    return cli_finish(ok, error);
}
