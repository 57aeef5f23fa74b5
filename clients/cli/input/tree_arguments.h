/* The query trees of a command: its arguments, or the records of a file if it has just one. */
#ifndef PDX_CLI_INPUT_TREE_ARGUMENTS_H
#define PDX_CLI_INPUT_TREE_ARGUMENTS_H

#include "clients/cli/cli.h"
#include "index/formats/node_labelled/node_labelled.h"

/* Adds each to `forest`, and to `names` what the output calls it. */
bool cli_read_query_trees(pdx_node_labelled *forest, pdx_texts *names, cli_operands words,
                          const pdx_node_labelled_options *options, pdx_error *error);

#endif
