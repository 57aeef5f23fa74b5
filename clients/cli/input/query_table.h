/*
 * A file of queries as a table, read a line at a time. What its first lines are is decided by which
 * of them hold a query, so a name of the index is never taken for a heading.
 */
#ifndef PDX_CLI_INPUT_QUERY_TABLE_H
#define PDX_CLI_INPUT_QUERY_TABLE_H

#include "index/formats/tables/table.h"

typedef enum cli_cells {
    CLI_NAMES,    /* that only the daemon knows, so that just the first rows are tested */
    CLI_PLAIN,    /* that can be tested at any time */
    CLI_PATTERNS, /* numbers; but any other line may be a query too, exactly as it stands */
} cli_cells;

typedef struct cli_shape {
    size_t width; /* the cells of a query */
    cli_cells cells;
    bool expects_more; /* columns, which are then passed over without a note */
    bool refuses_more;
    /* Counts the cells that a query could have in their places. NULL for numbers. */
    bool (*count_sound)(void *context, const pdx_span *cells, size_t count, size_t *sound,
                        pdx_error *error);
    void *context;
} cli_shape;

typedef struct cli_table {
    pdx_lines *lines; /* NULL if the file is no table */
    cli_shape shape;
    pdx_table row;
    char separator;      /* 0 where each line shows its own */
    bool prefers_blanks; /* to commas and semicolons */
    size_t columns[2];   /* of the first two cells; any others follow the second */
    pdx_span plain[4];   /* the cells of a line that needs no `row` */
    pdx_buffer header;
    bool is_fenced;
    bool noted_more, noted_comment, noted_pattern;
    /* Of the last query: too few or too many if it is malformed, and none for a line of patterns.
     */
    const pdx_span *cells;
    size_t count;
} cli_table;

/* A tab if the line has one, or else a comma, a semicolon or a blank. */
char cli_separator_in(pdx_span line);

/* Passes what is above the queries. No line may have been read. Close it in any case. */
bool cli_table_open(cli_table *table, pdx_lines *lines, cli_shape shape, pdx_error *error);
void cli_table_close(cli_table *table);

/* The next line that holds a query. */
pdx_read cli_table_next(cli_table *table, pdx_span *line, pdx_error *error);

#endif
