/*
 * A file of queries as a table, read a line at a time. What its first lines are is decided by which
 * of them hold a query, so a name of the index is never taken for a heading.
 */
#ifndef PDX_CLI_INPUT_QUERY_TABLE_H
#define PDX_CLI_INPUT_QUERY_TABLE_H

#include "clients/cli/input/query_cells.h"

/* Passes what is above the queries. No line may have been read. Close it in any case. */
bool cli_table_open(cli_table *table, pdx_lines *lines, cli_shape shape, pdx_error *error);
void cli_table_close(cli_table *table);

/* The next line that holds a query. */
pdx_read cli_table_next(cli_table *table, pdx_span *line, pdx_error *error);

#endif
