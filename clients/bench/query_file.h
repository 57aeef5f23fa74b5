/*
 * A file of queries: items as the shell takes them or, where that makes no sense of it, a table as
 * the commands read it.
 */
#ifndef PDX_BENCH_QUERY_FILE_H
#define PDX_BENCH_QUERY_FILE_H

#include "clients/cli/input/query_table.h"
#include "clients/shell/internal.h"

typedef struct bench_queries {
    pdx_lines lines;
    shell *state;
    const shell_request *request;
    cli_table table;
    bool starts_with_items; /* so that nothing is a title or a header */
    /* Which reading the index has confirmed, of a line that has two. */
    bool has_items, has_rows;
} bench_queries;

/* The request has no method for Redis. Close the file whether this succeeds or not. */
bool bench_queries_open(bench_queries *file, const char *path, shell *state,
                        const shell_request *request, pdx_error *error);
void bench_queries_close(bench_queries *file);

pdx_read bench_queries_next(bench_queries *file, pdx_span *text, pdx_error *error);

/* The words of the line just read. Free them whether this succeeds or not. */
bool bench_queries_split(bench_queries *file, pdx_span text, shell_line *line, pdx_error *error);

#endif
