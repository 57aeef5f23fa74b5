/* What the commands that send query trees to a paths index share. */
#ifndef PDX_CLI_COMMANDS_TREE_QUERY_COMMAND_H
#define PDX_CLI_COMMANDS_TREE_QUERY_COMMAND_H

#include "clients/cli/commands/paths_build.h"
#include "clients/cli/query_stream.h"

/* Start with zeros, but for the stream's method and `print`. Its context is the whole. */
typedef struct cli_tree_query {
    cli_stream stream;
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + CLI_READING_FLAG_COUNT + PDX_MAX_OPTIONS + 1];
    cli_operands operands;
    pdx_node_labelled_options reading;
    cli_session session;
    pdx_node_labelled forest; /* each query is one of its trees; an item's `length` is its number */
    pdx_texts names;          /* what the output calls each */
    size_t sent;
    size_t unseen; /* labels that the index does not have */
} cli_tree_query;

/* As cli_stream_parse. Of the method's options, those with a bit in `hidden` get no flag. */
bool cli_tree_query_parse(cli_tree_query *query, const cli_command *command, uint64_t hidden,
                          int argc, char **argv, cli_exit *status);

/* Opens the session, and reads the queries. End with cli_tree_query_finish in any case. */
bool cli_tree_query_open(cli_tree_query *query, pdx_error *error);

/* Closes the query, and reports any error. */
cli_exit cli_tree_query_finish(cli_tree_query *query, bool ok, pdx_error *error);

/* The `print` for a list of the names of trees, or for a count. */
bool cli_print_trees(const cli_stream *stream, const cli_item *query, const msgpack_object *answer,
                     pdx_buffer *out);

#endif
